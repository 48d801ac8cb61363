// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import java.util.List;

/**
 * A query, what it runs in, and the data that it runs on.
 *
 * @param auditsStock whether DuckDB checks the first data set even if both Calcites agree on it
 */
record Experiment(Fixture fixture, Query query, List<DataSet> data, boolean auditsStock) {}
