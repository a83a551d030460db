import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.NullMarked;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Compiles a jar's lambdas to classes, and its records' {@code equals} and {@code hashCode} to
 * plain methods. Java otherwise links each when it is first reached, which is a quarter of a small
 * run. Android's compiler does the same, but no tool on Maven Central does it for Java 17.
 *
 * <p>Arguments: the jar, which is replaced, and the folders in it to rewrite.
 */
@NullMarked
public final class Prelink {
  private static final Type OBJECT = Type.getType(Object.class);
  private static final Method NO_ARGUMENTS = Method.getMethod("void <init>()");
  private static final int HIDDEN = Opcodes.ACC_SYNTHETIC | Opcodes.ACC_FINAL;

  /** The primitive types, each with its box in the same place. */
  private static final String PRIMITIVES = "ZCBSIJFD";

  private static final List<Type> BOXES =
      Stream.of("Boolean", "Character", "Byte", "Short", "Integer", "Long", "Float", "Double")
          .map(name -> Type.getObjectType("java/lang/" + name))
          .toList();

  private Prelink() {}

  public static void main(String[] arguments) throws IOException {
    Path jar = Path.of(arguments[0]);
    List<String> folders = List.of(arguments).subList(1, arguments.length);
    Path draft = jar.resolveSibling(jar.getFileName() + ".draft");
    try (ZipFile in = new ZipFile(jar.toFile());
        ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(draft))) {
      Map<String, byte[]> files = new LinkedHashMap<>();
      List<? extends ZipEntry> entries = Collections.list(in.entries());
      for (ZipEntry entry : entries) {
        try (InputStream content = in.getInputStream(entry)) {
          files.put(entry.getName(), content.readAllBytes());
        }
      }
      Map<String, ClassNode> classes = new LinkedHashMap<>();
      files.forEach(
          (name, bytes) -> {
            if (name.endsWith(".class") && folders.stream().anyMatch(name::startsWith)) {
              ClassNode node = new ClassNode();
              new ClassReader(bytes).accept(node, 0);
              classes.put(node.name, node);
            }
          });
      for (ClassNode node : rewritten(classes)) {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        node.accept(writer);
        files.put(node.name + ".class", writer.toByteArray());
      }
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        ZipEntry entry = new ZipEntry(file.getKey());
        entry.setTimeLocal(entries.get(0).getTimeLocal());
        out.putNextEntry(entry);
        out.write(file.getValue());
      }
    }
    Files.move(draft, jar, StandardCopyOption.REPLACE_EXISTING, StandardCopyOption.ATOMIC_MOVE);
  }

  /** The classes with their call sites replaced, and then the lambdas' own. */
  private static List<ClassNode> rewritten(Map<String, ClassNode> classes) {
    List<ClassNode> all = new ArrayList<>(classes.values());
    for (ClassNode owner : classes.values()) {
      // A lambda's class joins its owner's nest, so that it may call private methods.
      ClassNode host = owner.nestHostClass == null ? owner : classes.get(owner.nestHostClass);
      int lambdas = 0;
      for (MethodNode method : List.copyOf(owner.methods)) {
        for (AbstractInsnNode instruction : method.instructions.toArray()) {
          if (!(instruction instanceof InvokeDynamicInsnNode site)) {
            continue;
          }
          if (site.bsm.getName().equals("metafactory") && owner.version >= Opcodes.V11) {
            ClassNode lambda = lambda(owner.name + "$$Lambda" + lambdas++, host, site);
            all.add(lambda);
            method.instructions.set(site, call(lambda.name, "$of", site));
          } else if (site.bsm.getOwner().endsWith("/ObjectMethods")
              && !site.name.equals("toString")) {
            addRecordMethod(owner, site);
            method.instructions.set(site, call(owner.name, "$" + site.name, site));
          }
        }
      }
    }
    return all;
  }

  private static MethodInsnNode call(String owner, String name, InvokeDynamicInsnNode site) {
    return new MethodInsnNode(Opcodes.INVOKESTATIC, owner, name, site.desc);
  }

  private static GeneratorAdapter begin(ClassNode owner, int access, Method method) {
    return new GeneratorAdapter(access, method, null, null, owner);
  }

  private static ClassNode lambda(String name, ClassNode host, InvokeDynamicInsnNode site) {
    Type self = Type.getObjectType(name);
    Type[] captured = Type.getArgumentTypes(site.desc);
    ClassNode lambda = new ClassNode();
    String[] interfaces = {Type.getReturnType(site.desc).getInternalName()};
    lambda.visit(
        host.version, HIDDEN | Opcodes.ACC_SUPER, name, null, OBJECT.getInternalName(), interfaces);
    lambda.visitNestHost(host.name);
    host.visitNestMember(name);

    Method constructor = new Method("<init>", Type.VOID_TYPE, captured);
    GeneratorAdapter code = begin(lambda, Opcodes.ACC_PRIVATE, constructor);
    code.loadThis();
    code.invokeConstructor(OBJECT, NO_ARGUMENTS);
    for (int i = 0; i < captured.length; i++) {
      lambda.visitField(
          Opcodes.ACC_PRIVATE | HIDDEN, "$" + i, captured[i].getDescriptor(), null, null);
      code.loadThis();
      code.loadArg(i);
      code.putField(self, "$" + i, captured[i]);
    }
    code.returnValue();

    // As in Java's own linking, a lambda that captures nothing has a single instance.
    code = begin(lambda, Opcodes.ACC_STATIC, new Method("$of", site.desc));
    if (captured.length == 0) {
      lambda.visitField(Opcodes.ACC_STATIC | HIDDEN, "$only", self.getDescriptor(), null, null);
      code.getStatic(self, "$only", self);
      code.returnValue();
      code = begin(lambda, Opcodes.ACC_STATIC, Method.getMethod("void <clinit>()"));
    }
    code.newInstance(self);
    code.dup();
    code.loadArgs();
    code.invokeConstructor(self, constructor);
    if (captured.length == 0) {
      code.putStatic(self, "$only", self);
    }
    code.returnValue();
    addForwarding(lambda, site);
    return lambda;
  }

  /** The interface's method, which adapts its arguments and result as LambdaMetafactory states. */
  private static void addForwarding(ClassNode lambda, InvokeDynamicInsnNode site) {
    Type erased = (Type) site.bsmArgs[0];
    Handle body = (Handle) site.bsmArgs[1];
    Type declared = (Type) site.bsmArgs[2];
    Type[] captured = Type.getArgumentTypes(site.desc);
    Type owner = Type.getObjectType(body.getOwner());
    boolean constructs = body.getTag() == Opcodes.H_NEWINVOKESPECIAL;
    boolean isStatic = body.getTag() == Opcodes.H_INVOKESTATIC;
    List<Type> wanted = new ArrayList<>(Arrays.asList(Type.getArgumentTypes(body.getDesc())));
    GeneratorAdapter code =
        begin(lambda, Opcodes.ACC_PUBLIC, new Method(site.name, erased.getDescriptor()));
    if (constructs) {
      code.newInstance(owner);
      code.dup();
    } else if (!isStatic) {
      wanted.add(0, owner);
    }
    for (int i = 0; i < captured.length; i++) {
      code.loadThis();
      code.getField(Type.getObjectType(lambda.name), "$" + i, captured[i]);
    }
    for (int i = 0; i < erased.getArgumentTypes().length; i++) {
      code.loadArg(i);
      adapt(code, erased.getArgumentTypes()[i], declared.getArgumentTypes()[i]);
      adapt(code, declared.getArgumentTypes()[i], wanted.get(captured.length + i));
    }
    int onInstance = body.isInterface() ? Opcodes.INVOKEINTERFACE : Opcodes.INVOKEVIRTUAL;
    code.visitMethodInsn(
        constructs ? Opcodes.INVOKESPECIAL : isStatic ? Opcodes.INVOKESTATIC : onInstance,
        body.getOwner(),
        body.getName(),
        body.getDesc(),
        body.isInterface());
    if (!erased.getReturnType().equals(Type.VOID_TYPE)) {
      adapt(code, constructs ? owner : Type.getReturnType(body.getDesc()), erased.getReturnType());
    }
    code.returnValue();
  }

  /** Casts, boxes, unboxes or widens the value on top of the stack. */
  private static void adapt(GeneratorAdapter code, Type from, Type to) {
    if (isPrimitive(from) && isPrimitive(to)) {
      code.cast(from, to);
    } else if (isPrimitive(from)) {
      Type unboxed = unboxed(to, from);
      code.cast(from, unboxed);
      code.valueOf(unboxed);
    } else if (isPrimitive(to)) {
      Type unboxed = unboxed(from, to);
      code.unbox(unboxed);
      code.cast(unboxed, to);
    } else if (!from.equals(to)) {
      code.checkCast(to);
    }
  }

  private static boolean isPrimitive(Type type) {
    return type.getSort() < Type.ARRAY;
  }

  private static Type unboxed(Type type, Type otherwise) {
    int place = BOXES.indexOf(type);
    return place < 0 ? otherwise : Type.getType(PRIMITIVES.substring(place, place + 1));
  }

  /** The hash is the JDK's own, so that maps keep their order. */
  private static void addRecordMethod(ClassNode record, InvokeDynamicInsnNode site) {
    Type self = Type.getObjectType(record.name);
    GeneratorAdapter code =
        begin(
            record,
            Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC | Opcodes.ACC_SYNTHETIC,
            new Method("$" + site.name, site.desc));
    boolean hashes = site.name.equals("hashCode");
    Label differs = code.newLabel();
    if (hashes) {
      code.push(0);
    } else {
      code.loadArg(1);
      code.instanceOf(self);
      code.ifZCmp(GeneratorAdapter.EQ, differs);
    }
    for (int i = 2; i < site.bsmArgs.length; i++) {
      Handle field = (Handle) site.bsmArgs[i];
      Type type = Type.getType(field.getDesc());
      Type operand = isPrimitive(type) ? type : OBJECT;
      Type helper =
          isPrimitive(type)
              ? BOXES.get(PRIMITIVES.indexOf(field.getDesc()))
              : Type.getObjectType("java/util/Objects");
      if (hashes) {
        code.push(31);
        code.math(GeneratorAdapter.MUL, Type.INT_TYPE);
      }
      code.loadArg(0);
      code.getField(self, field.getName(), type);
      if (hashes) {
        code.invokeStatic(helper, new Method("hashCode", Type.INT_TYPE, new Type[] {operand}));
        code.math(GeneratorAdapter.ADD, Type.INT_TYPE);
        continue;
      }
      code.loadArg(1);
      code.checkCast(self);
      code.getField(self, field.getName(), type);
      Type[] both = {operand, operand};
      code.invokeStatic(
          helper,
          isPrimitive(type)
              ? new Method("compare", Type.INT_TYPE, both)
              : new Method("equals", Type.BOOLEAN_TYPE, both));
      code.ifZCmp(isPrimitive(type) ? GeneratorAdapter.NE : GeneratorAdapter.EQ, differs);
    }
    if (!hashes) {
      code.push(true);
      code.returnValue();
      code.mark(differs);
      code.visitFrame(
          Opcodes.F_NEW, 2, new Object[] {record.name, OBJECT.getInternalName()}, 0, new Object[0]);
      code.push(false);
    }
    code.returnValue();
  }
}
