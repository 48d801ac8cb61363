/** The operator as a relational expression, with its cost and metadata. */
package dev.faqai.rel;
