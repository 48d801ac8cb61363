// SPDX-License-Identifier: Apache-2.0
package dev.faqai.benchmarks;

import com.google.common.xml.XmlEscapers;
import com.google.errorprone.annotations.FormatMethod;
import java.text.NumberFormat;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Time against size on logarithmic axes, as SVG: a panel for each workload, on one time scale. */
final class Chart {
  private static final int COLUMNS = 4;
  private static final int PANEL_WIDTH = 240;
  private static final int PANEL_HEIGHT = 200;
  private static final int LEGEND_HEIGHT = 32;
  private static final int LEGEND_STEP = 150;

  // The plotting area inside a panel.
  private static final int LEFT = 52;
  private static final int RIGHT = PANEL_WIDTH - 16;
  private static final int TOP = 26;
  private static final int BOTTOM = PANEL_HEIGHT - 28;

  /** From Okabe and Ito's palette, which colour-blind readers can tell apart. */
  private static final List<String> COLORS =
      List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9");

  private final Map<String, List<Timing>> panels = new LinkedHashMap<>();
  private final List<String> series;
  private final StringBuilder out = new StringBuilder();

  /** A logarithmic axis from one power of ten to another. */
  private record Axis(int low, int high, int start, int end) {
    static Axis covering(DoubleStream values, int start, int end) {
      DoubleSummaryStatistics logs = values.map(Math::log10).summaryStatistics();
      int low = (int) Math.floor(logs.getMin());
      return new Axis(low, Math.max(low + 1, (int) Math.ceil(logs.getMax())), start, end);
    }

    double position(double value) {
      return start + (Math.log10(value) - low) / (high - low) * (end - start);
    }

    double[] ticks() {
      return IntStream.rangeClosed(low, high).mapToDouble(power -> Math.pow(10, power)).toArray();
    }
  }

  Chart(List<Case> cases, List<Engine> engines, Journal journal) {
    for (Case measured : cases) {
      for (Engine engine : engines) {
        journal
            .find(measured, engine)
            .filter(t -> t.finished() || t.outcome() == Timing.Outcome.OUT_OF_TIME)
            .ifPresent(t -> panels.computeIfAbsent(t.workload(), w -> new ArrayList<>()).add(t));
      }
    }
    series = engines.stream().map(Engine::name).toList();
  }

  String svg() {
    int width = Math.max(COLUMNS * PANEL_WIDTH, LEFT + (series.size() + 1) * LEGEND_STEP);
    int height = LEGEND_HEIGHT + (panels.size() + COLUMNS - 1) / COLUMNS * PANEL_HEIGHT;
    out.setLength(0);
    emit(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' font-family='sans-serif'"
            + " font-size='11'>",
        width, height);
    emit("<title>Time against size n, both on logarithmic axes</title>");
    emit("<rect width='%d' height='%d' fill='white'/>", width, height);
    drawLegend();
    DoubleStream times = panels.values().stream().flatMap(List::stream).mapToDouble(Timing::millis);
    Axis time = Axis.covering(times, BOTTOM, TOP);
    int index = 0;
    for (Map.Entry<String, List<Timing>> panel : panels.entrySet()) {
      emit(
          "<g transform='translate(%d %d)'>",
          index % COLUMNS * PANEL_WIDTH, LEGEND_HEIGHT + index / COLUMNS * PANEL_HEIGHT);
      drawPanel(panel.getKey(), panel.getValue(), time);
      emit("</g>");
      index++;
    }
    emit("</svg>");
    return out.toString();
  }

  private void drawLegend() {
    for (int i = 0; i <= series.size(); i++) {
      boolean isSeries = i < series.size();
      int x = LEFT + i * LEGEND_STEP;
      drawPoint(x, 16, isSeries ? color(i) : "black", isSeries);
      drawText(x + 8, 20, "start", isSeries ? series.get(i) : "out of time");
    }
  }

  private void drawPanel(String workload, List<Timing> timings, Axis time) {
    Axis size = Axis.covering(timings.stream().mapToDouble(Timing::size), LEFT, RIGHT);
    drawText(LEFT, TOP - 8, "start", workload);
    for (double tick : time.ticks()) {
      double y = time.position(tick);
      emit("<path d='M%d %.1fH%d' stroke='#ddd'/>", LEFT, y, RIGHT);
      drawText(LEFT - 5, y + 4, "end", Report.duration(tick));
    }
    NumberFormat compact =
        NumberFormat.getCompactNumberInstance(Locale.US, NumberFormat.Style.SHORT);
    for (double tick : size.ticks()) {
      double x = size.position(tick);
      emit("<path d='M%.1f %dV%d' stroke='#ddd'/>", x, TOP, BOTTOM);
      drawText(x, BOTTOM + 14, "middle", compact.format(tick));
    }
    for (int i = 0; i < series.size(); i++) {
      String engine = series.get(i);
      Timing previous = null;
      for (Timing timing : timings.stream().filter(t -> t.engine().equals(engine)).toList()) {
        double x = size.position((double) timing.size());
        double y = time.position(timing.millis());
        if (previous != null) {
          emit(
              "<path d='M%.1f %.1fL%.1f %.1f' stroke='%s' stroke-width='1.5'%s/>",
              size.position((double) previous.size()),
              time.position(previous.millis()),
              x,
              y,
              color(i),
              timing.finished() ? "" : " stroke-dasharray='3'");
        }
        drawPoint(x, y, color(i), timing.finished());
        previous = timing;
      }
    }
  }

  private void drawPoint(double x, double y, String color, boolean filled) {
    emit(
        "<circle cx='%.1f' cy='%.1f' r='3' stroke='%s' fill='%s'/>",
        x, y, color, filled ? color : "white");
  }

  private void drawText(double x, double y, String anchor, String text) {
    emit(
        "<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>",
        x, y, anchor, XmlEscapers.xmlContentEscaper().escape(text));
  }

  private static String color(int series) {
    return COLORS.get(series % COLORS.size());
  }

  @FormatMethod
  private void emit(String format, Object... arguments) {
    out.append(String.format(Locale.ROOT, format, arguments)).append('\n');
  }
}
