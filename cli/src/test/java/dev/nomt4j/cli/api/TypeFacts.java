package dev.nomt4j.cli.api;

import static java.util.stream.Collectors.joining;

import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Describes a type as code in another module sees it. */
final class TypeFacts {
  private static final Set<Class<?>> IMPLIED = Set.of(Object.class, Enum.class, Record.class);

  private final Class<?> type;
  private final Set<String> exportedPackages;
  private final List<String> texts = new ArrayList<>();

  private TypeFacts(Class<?> type, Set<String> exportedPackages) {
    this.type = type;
    this.exportedPackages = exportedPackages;
  }

  /** Returns nothing for a type that other modules cannot name. */
  static List<ApiFact> of(Class<?> type, Set<String> exportedPackages) {
    TypeFacts description = new TypeFacts(type, exportedPackages);
    if (description.isVisible(type)) {
      description.addDeclaration();
      description.addSupertypes(type);
      description.addCases();
      description.texts.addAll(MemberFacts.of(type));
    }
    return description.texts.stream().map(text -> new ApiFact(type.getName(), text)).toList();
  }

  static boolean isOfTheJdk(Class<?> type) {
    return type.getName().startsWith("java.") || type.getName().startsWith("javax.");
  }

  static boolean isPublicOrProtected(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private boolean isVisible(Class<?> candidate) {
    Class<?> outer = candidate.getDeclaringClass();
    return isPublicOrProtected(candidate.getModifiers())
        && (isOfTheJdk(candidate) || exportedPackages.contains(candidate.getPackageName()))
        && (outer == null || isVisible(outer));
  }

  private void addDeclaration() {
    int modifiers = type.getModifiers() & Modifier.classModifiers();
    String kind = "class";
    if (type.isEnum() || type.isInterface() || type.isRecord()) {
      // The kind implies these, or else whether an enum's constants have bodies does.
      modifiers &= ~(Modifier.ABSTRACT | Modifier.FINAL | Modifier.STATIC);
      kind = type.isAnnotation() ? "@interface" : "interface";
      kind = type.isEnum() ? "enum" : type.isRecord() ? "record" : kind;
    }
    String sealed = type.isSealed() && !type.isEnum() ? " sealed " : " ";
    texts.add("is " + Modifier.toString(modifiers) + sealed + kind + TypeSpelling.parameters(type));
    if (!TypeSpelling.nullness(type).isEmpty()) {
      texts.add("is " + TypeSpelling.nullness(type).strip());
    }
    if (type.isRecord()) {
      texts.add(
          Stream.of(type.getRecordComponents())
              .map(part -> TypeSpelling.of(part.getAnnotatedType()) + " " + part.getName())
              .collect(joining(", ", "components (", ")")));
    }
  }

  /** Looks through hidden supertypes, and stops at the JDK's, whose own vary with its release. */
  private void addSupertypes(Class<?> subtype) {
    List<AnnotatedType> supertypes = new ArrayList<>(List.of(subtype.getAnnotatedInterfaces()));
    if (subtype.getSuperclass() != null) {
      supertypes.add(subtype.getAnnotatedSuperclass());
    }
    for (AnnotatedType supertype : supertypes) {
      Class<?> raw =
          (Class<?>)
              (supertype.getType() instanceof ParameterizedType generic
                  ? generic.getRawType()
                  : supertype.getType());
      if (isVisible(raw) && !IMPLIED.contains(raw)) {
        texts.add("is a subtype of " + TypeSpelling.of(supertype));
      }
      if (!isOfTheJdk(raw)) {
        addSupertypes(raw);
      }
    }
  }

  private void addCases() {
    if (type.isEnum()) {
      for (Object value : type.getEnumConstants()) {
        Enum<?> constant = (Enum<?>) value;
        texts.add(ApiFact.ENUM_CONSTANT + constant.ordinal() + " " + constant.name());
      }
    } else if (type.isSealed()) {
      for (Class<?> subtype : type.getPermittedSubclasses()) {
        texts.add(ApiFact.PERMITS + (isVisible(subtype) ? subtype.getName() : "hidden types"));
      }
    }
  }
}
