// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Task managers, and applications under the planner loader, see no Calcite and no planner. */
class PackagesTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("dev.faqai");

  @Test
  void onlyThePackagesThatAreLoadedWithThePlannerUseIt() {
    String[] withPlanner =
        PlannerClassLoader.CALCITE_PACKAGES.stream()
            .map(prefix -> prefix + ".")
            .toArray(String[]::new);
    noClasses()
        .that()
        .resideOutsideOfPackages(withPlanner)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.calcite..",
            "org.apache.flink.calcite..",
            "org.apache.flink.table.planner..",
            "scala..")
        .orShould()
        .dependOnClassesThat()
        .resideInAnyPackage(withPlanner)
        .check(CLASSES);
  }

  /** The rules are compiled against another Calcite and another Guava than Flink's. */
  @Test
  void flinkHasEveryMemberOfCalciteAndGuavaThatTheRulesUse() {
    List<JavaAccess<?>> uses =
        CLASSES.stream()
            .flatMap(type -> type.getAccessesFromSelf().stream())
            .filter(
                use ->
                    use.getTargetOwner()
                        .getName()
                        .matches("org[.]apache[.](flink[.])?calcite[.].*"))
            .toList();
    assertThat(uses)
        .anyMatch(use -> use.getOriginOwner().getName().startsWith("dev.faqai.planner"));
    assertThat(
            uses.stream()
                .filter(use -> use.getTarget().resolveMember().isEmpty())
                .map(JavaAccess::getDescription))
        .isEmpty();
  }

  @Test
  void importsRunOneWay() {
    slices().matching("dev.faqai.flink.(*)").should().beFreeOfCycles().check(CLASSES);
  }
}
