// SPDX-License-Identifier: Apache-2.0
package dev.faqai;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.reflect.TypeToken;
import com.tngtech.archunit.base.ArchUnitException;
import com.tngtech.archunit.core.domain.AccessTarget;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * The jar is compiled against the newest Calcite. On whichever release the tests run, this finds
 * each of its uses of Calcite that would not link, even on a path that no other test takes.
 */
class LinkageTest {
  @Test
  void everyMemberOfCalciteThatIsUsedExists() {
    List<JavaAccess<?>> uses =
        new ClassFileImporter()
                .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
                .importPackages("dev.faqai")
                .stream()
                // Loaded only where Calcite has its superclass.
                .filter(type -> !type.getSimpleName().equals("DuckDbDialect"))
                .flatMap(type -> type.getAccessesFromSelf().stream())
                .filter(use -> use.getTargetOwner().getName().startsWith("org.apache.calcite."))
                .filter(use -> !use.getTargetOwner().isArray())
                .toList();
    assertThat(uses).isNotEmpty();
    assertThat(uses.stream().filter(use -> !links(use)).map(JavaAccess::getDescription)).isEmpty();
  }

  private static Stream<Class<?>> supertypes(Class<?> type) {
    return Stream.concat(
        TypeToken.of(type).getTypes().rawTypes().stream(), Stream.of(Object.class));
  }

  private static boolean links(JavaAccess<?> use) {
    try {
      Class<?> owner = use.getTargetOwner().reflect();
      if (use.getTarget() instanceof AccessTarget.FieldAccessTarget field) {
        return supertypes(owner)
            .flatMap(type -> Arrays.stream(type.getDeclaredFields()))
            .anyMatch(
                found ->
                    found.getName().equals(field.getName())
                        && found.getType().equals(field.getRawType().reflect()));
      }
      AccessTarget.CodeUnitAccessTarget code = (AccessTarget.CodeUnitAccessTarget) use.getTarget();
      Class<?>[] parameters =
          code.getRawParameterTypes().stream().map(JavaClass::reflect).toArray(Class<?>[]::new);
      if (code.getName().equals("<init>")) {
        return owner.getDeclaredConstructor(parameters) != null;
      }
      // The result's type is part of a method's name to the JVM.
      return supertypes(owner)
          .flatMap(type -> Arrays.stream(type.getDeclaredMethods()))
          .anyMatch(
              method ->
                  method.getName().equals(code.getName())
                      && Arrays.equals(method.getParameterTypes(), parameters)
                      && method.getReturnType().equals(code.getRawReturnType().reflect()));
    } catch (NoSuchMethodException | ArchUnitException e) {
      return false;
    }
  }
}
