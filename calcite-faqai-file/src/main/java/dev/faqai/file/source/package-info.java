// SPDX-License-Identifier: Apache-2.0
/** What the readers of all file formats share: options, fields, limits and errors. */
package dev.faqai.file.source;
