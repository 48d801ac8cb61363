/**
 * Tuples of dense integer codes, the conditions on them, and their sorting, hashing and grouping.
 */
package dev.faqai.runtime.column;
