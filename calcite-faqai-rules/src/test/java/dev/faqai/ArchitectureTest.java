// SPDX-License-Identifier: Apache-2.0
package dev.faqai;

import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.function.ToIntFunction;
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

  /** A package may import only those of earlier layers. */
  @Test
  void thePackagesAreInTheOrderOfAQuery() {
    List<String> layers =
        List.of(
            "runtime([.](?!engine)\\w+)?",
            "runtime.engine.(plan|explain)",
            "runtime.engine.(load|route)",
            "runtime.engine.bind",
            "runtime.engine.aggregate",
            "runtime.engine.run",
            "config|table|planner.query",
            "planner.translate",
            "rel",
            "planner.recognize",
            "planner.window|planner.distribute|enumerable",
            "jdbc|");
    ToIntFunction<JavaClass> layerOf =
        type ->
            Iterables.indexOf(
                layers, type.getPackageName().replaceFirst("dev.faqai.?", "")::matches);
    for (JavaClass type : CLASSES) {
      int layer = layerOf.applyAsInt(type);
      assertThat(layer).as("the layer of %s", type.getName()).isNotNegative();
      assertThat(type.getDirectDependenciesFromSelf())
          .filteredOn(use -> use.getTargetClass().getPackageName().startsWith("dev.faqai"))
          .filteredOn(use -> !use.getTargetClass().getPackage().equals(type.getPackage()))
          .allMatch(use -> layerOf.applyAsInt(use.getTargetClass()) < Math.max(1, layer));
    }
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
