// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.exec;

import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** A failure whose message names the cause and, where there is one, the remedy. */
public final class FaqAiException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Kind kind;

  @API(status = API.Status.INTERNAL)
  public FaqAiException(Kind kind, String message) {
    this(kind, message, null);
  }

  @API(status = API.Status.INTERNAL)
  public FaqAiException(Kind kind, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.kind = kind;
  }

  public Kind kind() {
    return kind;
  }

  /** What went wrong. Later releases may add kinds. */
  public enum Kind {
    /** A total does not fit its type. */
    OVERFLOW,
    /** The run needs more memory than it may use. */
    MEMORY,
    /** The run was cancelled, or its thread interrupted. */
    CANCELLED,
    /** The run took longer than its timeout. */
    TIMEOUT,
    /** A temporary file could not be written or read. */
    TEMPORARY_FILE,
    /** A setting has a value that cannot be used. */
    SETTING
  }
}
