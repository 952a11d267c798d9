package dev.nomt4j.cli.api;

import static java.util.stream.Collectors.joining;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedArrayType;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.AnnotatedWildcardType;
import java.lang.reflect.GenericDeclaration;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.stream.Stream;

/** Spells types much as source does, with their nullness, and the same way on every JDK. */
final class TypeSpelling {
  private TypeSpelling() {}

  static String of(AnnotatedType type) {
    String nullness = nullness(type);
    if (type instanceof AnnotatedArrayType array) {
      String marks = nullness.isEmpty() ? "" : " " + nullness;
      return of(array.getAnnotatedGenericComponentType()) + marks + "[]";
    } else if (type instanceof AnnotatedParameterizedType generic) {
      Type raw = ((ParameterizedType) generic.getType()).getRawType();
      String arguments = list(generic.getAnnotatedActualTypeArguments(), ", ");
      return nullness + plain(raw) + "<" + arguments + ">";
    } else if (type instanceof AnnotatedWildcardType wildcard) {
      AnnotatedType[] lower = wildcard.getAnnotatedLowerBounds();
      return nullness
          + "?"
          + (lower.length > 0
              ? " super " + list(lower, " & ")
              : upperBounds(wildcard.getAnnotatedUpperBounds()));
    }
    return nullness + plain(type.getType());
  }

  static String plain(Type type) {
    return type.getTypeName().replaceFirst("^java\\.lang\\.(?=[A-Z])", "");
  }

  /** Returns {@code <T extends Bound, U>}, or nothing for a declaration that is not generic. */
  static String parameters(GenericDeclaration declaration) {
    TypeVariable<?>[] variables = declaration.getTypeParameters();
    return variables.length == 0
        ? ""
        : Stream.of(variables)
            .map(variable -> variable.getName() + upperBounds(variable.getAnnotatedBounds()))
            .collect(joining(", ", "<", ">"));
  }

  /** Returns an element's JSpecify annotations, each followed by a space. */
  static String nullness(AnnotatedElement element) {
    return Stream.of(element.getDeclaredAnnotations())
        .map(Annotation::annotationType)
        .filter(type -> type.getPackageName().equals("org.jspecify.annotations"))
        .map(type -> "@" + type.getSimpleName() + " ")
        .sorted()
        .collect(joining());
  }

  static String list(AnnotatedType[] types, String separator) {
    return Stream.of(types).map(TypeSpelling::of).collect(joining(separator));
  }

  private static String upperBounds(AnnotatedType[] bounds) {
    String text = list(bounds, " & ");
    return text.isEmpty() || text.equals("Object") ? "" : " extends " + text;
  }
}
