/** The query builder: functional aggregate queries with additive inequalities, from Java. */
package dev.faqai.runtime;
