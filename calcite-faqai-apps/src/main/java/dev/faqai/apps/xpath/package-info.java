/**
 * Core XPath over XML documents, as relational plans of semi-joins and anti-joins. Start at {@link
 * dev.faqai.apps.xpath.CoreXPath}.
 */
package dev.faqai.apps.xpath;
