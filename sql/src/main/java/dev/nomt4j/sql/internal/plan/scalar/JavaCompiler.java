package dev.nomt4j.sql.internal.plan.scalar;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.io.IOException;
import java.io.StringReader;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiFunction;
import org.apache.calcite.DataContext;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.commons.compiler.util.reflect.ByteArrayClassLoader;
import org.codehaus.janino.ClassLoaderIClassLoader;
import org.codehaus.janino.IClassLoader;
import org.codehaus.janino.Parser;
import org.codehaus.janino.Scanner;
import org.codehaus.janino.UnitCompiler;
import org.jspecify.annotations.Nullable;

/**
 * Compiles the body of a function with Janino. What Janino has learned of the libraries is kept,
 * and so is the code, which calls with operands of the same types share.
 */
final class JavaCompiler {
  private static final int CACHED_SOURCE_CHARS = 4 << 20;
  private static final String NAME = "Call";
  private static final ClassLoader LIBRARIES = DataContext.class.getClassLoader();
  private static final IClassLoader KNOWN_CLASSES = new ClassLoaderIClassLoader(LIBRARIES);

  private static final Cache<String, BiFunction<DataContext, @Nullable Object[], @Nullable Object>>
      BY_SOURCE =
          CacheBuilder.newBuilder()
              .concurrencyLevel(1)
              .maximumWeight(CACHED_SOURCE_CHARS)
              .weigher((String source, Object code) -> source.length())
              .build();

  private JavaCompiler() {}

  /** Takes a block that uses the variables {@code root} and {@code arguments}. */
  static BiFunction<DataContext, @Nullable Object[], @Nullable Object> compile(String block) {
    BiFunction<DataContext, @Nullable Object[], @Nullable Object> code =
        BY_SOURCE.getIfPresent(block);
    if (code == null) {
      code =
          load(
              """
          public final class %s implements java.util.function.BiFunction {
            public Object apply(Object root, Object arguments) {
              return call((org.apache.calcite.DataContext) root, (Object[]) arguments);
            }
            private Object call(org.apache.calcite.DataContext root, Object[] arguments) %s
          }
          """
                  .formatted(NAME, block));
      BY_SOURCE.put(block, code);
    }
    return code;
  }

  /** Janino is not thread-safe. */
  @SuppressWarnings("unchecked")
  private static synchronized BiFunction<DataContext, @Nullable Object[], @Nullable Object> load(
      String source) {
    try {
      Map<String, byte[]> classes = new HashMap<>();
      Parser parser = new Parser(new Scanner(null, new StringReader(source)));
      new UnitCompiler(parser.parseAbstractCompilationUnit(), KNOWN_CLASSES)
          .compileUnit(
              /* debugSource= */ false,
              /* debugLines= */ false,
              /* debugVars= */ false,
              file -> classes.put(file.getThisClassName(), file.toByteArray()));
      return (BiFunction<DataContext, @Nullable Object[], @Nullable Object>)
          new ByteArrayClassLoader(classes, LIBRARIES)
              .loadClass(NAME)
              .getConstructor()
              .newInstance();
    } catch (CompileException | IOException | ReflectiveOperationException e) {
      throw new IllegalStateException("the generated code does not compile", e);
    }
  }
}
