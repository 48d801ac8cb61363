/** Descriptions of what was done with a statement, and why. Rendering is left to the callers. */
package dev.faqai.runtime.engine.explain;
