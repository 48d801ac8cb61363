// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.width;

import java.util.List;

/** A bag with all that hangs below it. Searches share subtrees between decompositions. */
record Subtree(long bag, List<Subtree> children) {}
