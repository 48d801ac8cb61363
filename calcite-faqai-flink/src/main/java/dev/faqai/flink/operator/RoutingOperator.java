// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.operator;

import dev.faqai.runtime.engine.route.Routing;
import dev.faqai.runtime.engine.route.Routings;
import dev.faqai.runtime.engine.route.Sample;
import dev.faqai.runtime.engine.route.Scheme;
import dev.faqai.runtime.engine.route.Slices;
import java.util.ArrayList;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apiguardian.api.API;

/** Gathers all samples in one task, and emits the routing that every task then follows. */
@API(status = API.Status.INTERNAL)
public final class RoutingOperator extends AbstractStreamOperator<byte[]>
    implements OneInputStreamOperator<byte[], byte[]> {
  private static final long serialVersionUID = 1L;

  private final Scheme scheme;
  private final Slices slices;
  private final ArrayList<Sample> samples = new ArrayList<>();

  public RoutingOperator(Scheme scheme, Slices slices) {
    this.scheme = scheme;
    this.slices = slices;
  }

  @Override
  public void processElement(StreamRecord<byte[]> record) throws Exception {
    samples.add((Sample) Messages.read(record));
  }

  @Override
  public void finish() throws Exception {
    int count = slices.countFor(samples);
    Routing routing = Routings.choose(scheme, samples, count);
    LOG.info(
        "FaqAi routes its inputs to {} slices by {}", count, routing.getClass().getSimpleName());
    output.collect(Messages.of(routing));
  }
}
