/** The choices that a user makes about the optimizer. */
package dev.faqai.config;
