// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.operator;

import java.io.IOException;
import java.io.Serializable;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.InstantiationUtil;

/** Samples, routings and boxes travel between tasks as bytes. */
final class Messages {
  private Messages() {}

  static StreamRecord<byte[]> of(Serializable message) throws IOException {
    return new StreamRecord<>(InstantiationUtil.serializeObject(message));
  }

  static Object read(StreamRecord<byte[]> record) throws IOException, ClassNotFoundException {
    return InstantiationUtil.deserializeObject(record.getValue(), Messages.class.getClassLoader());
  }
}
