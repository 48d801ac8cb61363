// SPDX-License-Identifier: Apache-2.0
/**
 * Files as Calcite tables. {@link dev.faqai.file.FileSchemaFactory} is the way in from a model; the
 * packages below this one read the formats.
 */
package dev.faqai.file;
