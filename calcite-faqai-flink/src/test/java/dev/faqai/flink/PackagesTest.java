// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

/** Task managers, and applications under the planner loader, see no Calcite and no planner. */
class PackagesTest {
  private static final JavaClasses CLASSES = new ClassFileImporter().importPath("target/classes");

  @Test
  void onlyThePackagesThatAreLoadedWithThePlannerUseIt() {
    String[] withPlanner = PlannerClassLoader.CALCITE_PACKAGES.toArray(String[]::new);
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

  @Test
  void importsRunOneWay() {
    slices().matching("dev.faqai.flink.(*)").should().beFreeOfCycles().check(CLASSES);
  }
}
