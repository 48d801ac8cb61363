/** Semirings, and the primitive arrays that carry a value of several of them for each tuple. */
package dev.faqai.runtime.semiring;
