// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

/** Imports run one way. */
class PackagesTest {
  @Test
  void noPackagesFormACycle() {
    JavaClasses classes =
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.faqai.cli", "dev.faqai.file");
    slices().matching("dev.faqai.(**)").should().beFreeOfCycles().check(classes);
  }
}
