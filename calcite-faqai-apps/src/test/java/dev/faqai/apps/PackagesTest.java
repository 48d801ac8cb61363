// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

/** Imports run one way. */
class PackagesTest {
  @Test
  void theNumericPackagesKnowNothingOfCalciteAndNoPackagesFormACycle() {
    JavaClasses classes =
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.faqai.apps");
    slices().matching("dev.faqai.apps.(*)").should().beFreeOfCycles().check(classes);
    noClasses()
        .that()
        .resideInAnyPackage("..apps.join", "..apps.solve")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.calcite..")
        .check(classes);
  }
}
