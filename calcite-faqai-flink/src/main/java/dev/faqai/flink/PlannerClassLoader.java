// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Lets the rules see Calcite where Flink's planner loader hides it. It defines the packages that
 * use Calcite on top of the planner's classes. All other classes of ours stay the application's,
 * just as its user-defined functions do.
 */
final class PlannerClassLoader extends ClassLoader {
  static final List<String> CALCITE_PACKAGES =
      List.of("dev.faqai.flink.planner.", "dev.faqai.planner.", "dev.faqai.rel.");

  private static final ClassLoader APPLICATION =
      requireNonNull(PlannerClassLoader.class.getClassLoader());
  private static final Map<ClassLoader, ClassLoader> BY_PLANNER = new HashMap<>();

  private PlannerClassLoader(ClassLoader planner) {
    super(planner);
  }

  /** Returns a loader that sees both the planner and this library. */
  static synchronized ClassLoader over(ClassLoader planner) {
    return planner == APPLICATION
        ? planner
        : BY_PLANNER.computeIfAbsent(planner, PlannerClassLoader::new);
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (!name.startsWith("dev.faqai.")) {
      return super.loadClass(name, resolve);
    } else if (CALCITE_PACKAGES.stream().noneMatch(name::startsWith)) {
      return APPLICATION.loadClass(name);
    }
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      return loaded != null ? loaded : define(name);
    }
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    return APPLICATION.loadClass(name);
  }

  private Class<?> define(String name) throws ClassNotFoundException {
    try (InputStream in = APPLICATION.getResourceAsStream(name.replace('.', '/') + ".class")) {
      if (in == null) {
        throw new ClassNotFoundException(name);
      }
      byte[] bytes = in.readAllBytes();
      return defineClass(name, bytes, 0, bytes.length);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }
}
