// SPDX-License-Identifier: Apache-2.0
package dev.faqai;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.apiguardian.api.API;
import org.junit.jupiter.api.Test;

/** The shape of the runtime and rules modules, and the extent of what they promise. */
class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("dev.faqai");

  @Test
  void importsBetweenPackagesRunOneWay() {
    slices().matching("dev.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void theExecutorAndTheRuntimeUseNoCalcite() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "dev.faqai.plan",
            "dev.faqai.load",
            "dev.faqai.bind",
            "dev.faqai.aggregate",
            "dev.faqai.execute",
            "dev.faqai.runtime..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.calcite..")
        .check(CLASSES);
  }

  @Test
  void everyPublicClassIsPromisedOrMarkedInternal() {
    assertThat(
            CLASSES.stream()
                .filter(JavaClass::isTopLevelClass)
                .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                .filter(
                    type ->
                        type.tryGetAnnotationOfType(API.class)
                            .filter(api -> api.status() == API.Status.INTERNAL)
                            .isEmpty())
                .map(type -> type.getName().substring("dev.faqai.".length())))
        .containsExactlyInAnyOrder(
            "FaqAiPrograms",
            "FaqAiRules",
            "FaqAiTypeSystem",
            "config.FaqAiMode",
            "enumerable.EnumerableFaqAi",
            "jdbc.Driver",
            "jdbc.FaqAiExplainer",
            "rel.FaqAi",
            "rel.LogicalFaqAi",
            "table.ColumnVector",
            "table.ColumnarTable",
            "runtime.FaqQuery",
            "runtime.FaqResult",
            "runtime.Sum",
            "runtime.exec.FaqAiException",
            "runtime.exec.WorkCounters",
            "runtime.semiring.Semiring",
            "runtime.semiring.Semirings",
            "runtime.width.Fraction",
            "runtime.width.Hypergraph",
            "runtime.width.Width",
            "runtime.width.Widths");
  }
}
