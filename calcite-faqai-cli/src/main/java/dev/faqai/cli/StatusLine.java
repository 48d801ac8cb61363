// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.Timer;
import java.util.TimerTask;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.checkerframework.checker.nullness.qual.Nullable;

/** A line that a terminal shows while work goes on, and that leaves no trace. */
final class StatusLine {
  private static final long DELAY_MILLIS = 1000;
  private static final long PERIOD_MILLIS = 200;
  private static final String ERASE = "\r\033[K";

  private final PrintWriter err;
  private final BooleanSupplier isTerminal;
  private @Nullable Timer timer;
  private boolean drawn;

  StatusLine(PrintWriter err, BooleanSupplier isTerminal) {
    this.err = err;
    this.isTerminal = isTerminal;
  }

  /** Replaces whatever is shown. */
  synchronized Console.Scope show(Supplier<String> activity) {
    hide();
    long start = System.nanoTime();
    Timer own = new Timer("progress", true);
    timer = own;
    own.schedule(
        new TimerTask() {
          @Override
          public void run() {
            if (isTerminal.getAsBoolean()) {
              draw(
                  own,
                  String.format(
                      Locale.ROOT,
                      "%s... %.1f s (Ctrl-C cancels)",
                      activity.get(),
                      (System.nanoTime() - start) / 1e9));
            } else {
              own.cancel();
            }
          }
        },
        DELAY_MILLIS,
        PERIOD_MILLIS);
    return this::hide;
  }

  private synchronized void draw(Timer source, String text) {
    if (source.equals(timer)) {
      err.print(ERASE + text);
      err.flush();
      drawn = true;
    }
  }

  synchronized void hide() {
    if (timer != null) {
      timer.cancel();
      timer = null;
    }
    erase();
  }

  synchronized void printAbove(String line) {
    erase();
    err.println(line);
  }

  private void erase() {
    if (drawn) {
      err.print(ERASE);
      err.flush();
      drawn = false;
    }
  }
}
