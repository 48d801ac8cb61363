/** Reads an operator's inputs into chunks of primitive columns, within the memory limit. */
package dev.faqai.runtime.engine.load;
