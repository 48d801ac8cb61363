/** Minimisers of convex functions that need not be smooth. They know nothing of joins or losses. */
package dev.faqai.apps.solve;
