// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.explain;

import dev.faqai.runtime.engine.explain.Explanation;
import org.apiguardian.api.API;

/** The forms in which an explanation is printed. */
@API(status = API.Status.INTERNAL)
public enum ExplainFormat {
  TEXT,
  JSON,
  DOT;

  /** Returns the explanation as text that ends with a line break. */
  public String render(Explanation explanation) {
    return switch (this) {
      case TEXT -> TextExplanation.render(explanation);
      case JSON -> JsonExplanation.render(explanation);
      case DOT -> DotExplanation.render(explanation);
    };
  }
}
