// SPDX-License-Identifier: Apache-2.0
/** The entry point for Apache Flink. Everything in the packages below is internal. */
package dev.faqai.flink;
