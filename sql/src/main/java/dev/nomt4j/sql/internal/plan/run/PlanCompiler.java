package dev.nomt4j.sql.internal.plan.run;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.io.IOException;
import java.io.StringReader;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.linq4j.tree.ClassDeclaration;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.linq4j.tree.FieldDeclaration;
import org.apache.calcite.linq4j.tree.MemberDeclaration;
import org.apache.calcite.linq4j.tree.NewExpression;
import org.apache.calcite.linq4j.tree.Shuttle;
import org.apache.calcite.runtime.Bindable;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.commons.compiler.util.reflect.ByteArrayClassLoader;
import org.codehaus.janino.ClassLoaderIClassLoader;
import org.codehaus.janino.IClassLoader;
import org.codehaus.janino.Parser;
import org.codehaus.janino.Scanner;
import org.codehaus.janino.UnitCompiler;
import org.jspecify.annotations.Nullable;

/**
 * Compiles the Java that Calcite generates for a plan, which is most of what a new query costs.
 *
 * <p>Calcite's own way starts afresh each time, and so reflects on the same library classes and
 * searches the class path for the same absent names. Here what Janino has learned is kept. So is
 * the code: it names no table, column or function, so queries of one shape share it.
 */
public final class PlanCompiler {
  private static final int CACHED_SOURCE_CHARS = 4 << 20;

  /** Janino also remembers arrays of generated classes, so its memory is dropped now and then. */
  private static final int MAX_USES = 1000;

  private static final ClassLoader LIBRARIES = Bindable.class.getClassLoader();

  private static final Cache<String, Bindable<?>> BY_SOURCE =
      CacheBuilder.newBuilder()
          .concurrencyLevel(1)
          .maximumWeight(CACHED_SOURCE_CHARS)
          .<String, Bindable<?>>weigher((source, code) -> source.length())
          .build();

  /** Janino is not thread-safe, so a thread takes one of these for as long as it compiles. */
  private static final Queue<PlanCompiler> IDLE = new ArrayBlockingQueue<>(4);

  private final IClassLoader knownClasses = new ClassLoaderIClassLoader(LIBRARIES);
  private int uses;

  private PlanCompiler() {}

  /** Returns a plan's code, and adds the objects that it refers to to the bindings. */
  public static Bindable<?> of(EnumerableRel plan, Map<String, Object> bindings) {
    ClassDeclaration declaration =
        new EnumerableRelImplementor(plan.getCluster().getRexBuilder(), bindings)
            .implementRoot(plan, EnumerableRel.Prefer.ARRAY)
            .accept(new NoStaticFields());
    String source =
        "public final class %s implements %s {\n%s\n}"
            .formatted(
                declaration.name,
                Bindable.class.getName(),
                Expressions.toString(declaration.memberDeclarations, "\n", false));
    Bindable<?> code = BY_SOURCE.getIfPresent(source);
    if (code == null) {
      PlanCompiler compiler = Objects.requireNonNullElseGet(IDLE.poll(), PlanCompiler::new);
      code = compiler.compile(declaration.name, source);
      BY_SOURCE.put(source, code);
      if (++compiler.uses < MAX_USES) {
        IDLE.offer(compiler);
      }
    }
    return code;
  }

  private Bindable<?> compile(String className, String source) {
    try {
      Map<String, byte[]> classes = new HashMap<>();
      Parser parser = new Parser(new Scanner(null, new StringReader(source)));
      new UnitCompiler(parser.parseAbstractCompilationUnit(), knownClasses)
          .compileUnit(
              /* debugSource= */ false,
              /* debugLines= */ false,
              /* debugVars= */ false,
              file -> classes.put(file.getThisClassName(), file.toByteArray()));
      return (Bindable<?>)
          new ByteArrayClassLoader(classes, LIBRARIES)
              .loadClass(className)
              .getConstructor()
              .newInstance();
    } catch (CompileException | IOException | ReflectiveOperationException e) {
      throw new IllegalStateException("the generated code does not compile", e);
    }
  }

  /**
   * Calcite hoists constant expressions into static fields. One that throws would spoil its class
   * for good, and one with state, such as a seeded RAND, would be shared by all runs.
   */
  private static final class NoStaticFields extends Shuttle {
    @Override
    public Expression visit(
        NewExpression creation,
        List<Expression> arguments,
        @Nullable List<MemberDeclaration> members) {
      if (members == null) {
        return super.visit(creation, arguments, null);
      }
      List<MemberDeclaration> reordered = new ArrayList<>();
      int hoisted = 0;
      for (MemberDeclaration member : members) {
        if (member instanceof FieldDeclaration field && Modifier.isStatic(field.modifier)) {
          reordered.add(
              hoisted++, Expressions.fieldDecl(Modifier.FINAL, field.parameter, field.initializer));
        } else {
          reordered.add(member);
        }
      }
      return super.visit(creation, arguments, reordered);
    }
  }
}
