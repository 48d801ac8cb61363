/** How a table hands its columns to the operator without boxing a row. */
package dev.faqai.table;
