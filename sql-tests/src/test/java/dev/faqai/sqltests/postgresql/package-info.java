// SPDX-License-Identifier: Apache-2.0
/** Tests against a real PostgreSQL. They run in the Maven profile {@code postgresql}. */
package dev.faqai.sqltests.postgresql;
