// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.operator;

import java.io.Serializable;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.runtime.generated.GeneratedFunction;
import org.apache.flink.table.types.logical.RowType;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * A scalar in code from Flink's own generator.
 *
 * @param fields where the fields that it reads are in their inputs
 * @param arguments the types of those fields
 * @param code maps a row of those fields to the value; null if the scalar is its only field
 */
@API(status = API.Status.INTERNAL)
public record Expression(
    int[] fields, RowType arguments, @Nullable GeneratedFunction<MapFunction<RowData, Object>> code)
    implements Serializable {}
