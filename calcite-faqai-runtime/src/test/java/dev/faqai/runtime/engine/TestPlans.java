// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine;

import static dev.faqai.runtime.engine.plan.ValueType.BIGINT;
import static dev.faqai.runtime.engine.plan.ValueType.BOOLEAN;
import static dev.faqai.runtime.engine.plan.ValueType.INTEGER;

import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import dev.faqai.runtime.column.Rows;
import dev.faqai.runtime.engine.aggregate.Aggregates;
import dev.faqai.runtime.engine.bind.Scope;
import dev.faqai.runtime.engine.bind.Terms;
import dev.faqai.runtime.engine.load.Chunk;
import dev.faqai.runtime.engine.load.Column;
import dev.faqai.runtime.engine.load.Source;
import dev.faqai.runtime.engine.plan.AggregateKind;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.Arithmetic;
import dev.faqai.runtime.engine.plan.Conjunct;
import dev.faqai.runtime.engine.plan.Formula;
import dev.faqai.runtime.engine.plan.Output;
import dev.faqai.runtime.engine.plan.Polynomial;
import dev.faqai.runtime.engine.plan.QueryPlan;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.engine.plan.Scalars;
import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.runtime.engine.plan.Variant;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Tuning;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A small host for the executor: it builds scalars and plans, and evaluates them row by row. Every
 * table has one field of each of the {@link #TYPES}, so an input and a type name a field.
 */
public final class TestPlans {
  public static final ValueType TINYINT = ValueType.of(ValueType.Kind.TINYINT);
  public static final ValueType DECIMAL = new ValueType(ValueType.Kind.DECIMAL, 19, 2);

  /** Decimals that differ in scale from row to row. */
  public static final ValueType MIXED = new ValueType(ValueType.Kind.DECIMAL, 38, 4);

  public static final ValueType REAL = ValueType.of(ValueType.Kind.REAL);
  public static final ValueType DOUBLE = ValueType.of(ValueType.Kind.DOUBLE);
  public static final ValueType TEXT = ValueType.of(ValueType.Kind.COMPARABLE);
  public static final List<ValueType> TYPES =
      List.of(BOOLEAN, TINYINT, INTEGER, BIGINT, DECIMAL, MIXED, REAL, DOUBLE, TEXT);

  private static final AtomicInteger IDS = new AtomicInteger();
  private static final Map<Scalar, Function<Object[], Object>> CODE = new ConcurrentHashMap<>();
  private static final Map<Scalar.Field, Scalar> FIELDS = new ConcurrentHashMap<>();

  public static final Scalars HOST = CODE::get;

  private TestPlans() {}

  public static Scalar field(int input, ValueType type) {
    return FIELDS.computeIfAbsent(
        new Scalar.Field(input, TYPES.indexOf(type)),
        field -> register(type, List.of(field), new Scalar.Identity(), values -> values[0]));
  }

  public static Scalar literal(ValueType type, Serializable value) {
    return register(type, List.of(), new Scalar.Literal(value), values -> value);
  }

  /** A function of some operands, which is NULL if one of them is. */
  public static Scalar scalar(
      ValueType type, Function<Object[], Object> function, Scalar... operands) {
    return compose(
        type,
        values -> Arrays.asList(values).contains(null) ? null : function.apply(values),
        List.of(operands));
  }

  private static Scalar compose(
      ValueType type, Function<Object[], Object> function, List<Scalar> operands) {
    List<Scalar.Field> fields =
        operands.stream().flatMap(operand -> operand.fields().stream()).distinct().toList();
    return register(
        type,
        fields,
        null,
        values -> {
          Object[] arguments = new Object[operands.size()];
          Arrays.setAll(
              arguments, i -> evaluate(operands.get(i), field -> values[fields.indexOf(field)]));
          return function.apply(arguments);
        });
  }

  private static Scalar register(
      ValueType type,
      List<Scalar.Field> fields,
      Scalar.Shortcut shortcut,
      Function<Object[], Object> code) {
    Scalar scalar = new Scalar(IDS.getAndIncrement(), type, fields, shortcut, false, false);
    CODE.put(scalar, code);
    return scalar;
  }

  private static Object evaluate(Scalar scalar, Function<Scalar.Field, Object> fields) {
    Object[] values = new Object[scalar.fields().size()];
    Arrays.setAll(values, i -> fields.apply(scalar.fields().get(i)));
    return CODE.get(scalar).apply(values);
  }

  public static Scalar failing(Scalar scalar) {
    return new Scalar(
        scalar.id(), scalar.type(), scalar.fields(), scalar.shortcut(), true, scalar.costly());
  }

  public static Scalar costly(Scalar scalar) {
    return new Scalar(
        scalar.id(), scalar.type(), scalar.fields(), scalar.shortcut(), scalar.canFail(), true);
  }

  /** An integer term plus a number, with the shortcut that says so. */
  public static Scalar offset(ValueType type, Scalar base, long delta) {
    Scalar sum = asScalar(operation(Arithmetic.Operator.ADD, type, base, literal(BIGINT, delta)));
    return new Scalar(sum.id(), type, sum.fields(), new Scalar.Offset(base, delta), false, false);
  }

  /** Each operand is a {@link Scalar} or an {@link Arithmetic}. */
  public static Arithmetic operation(
      Arithmetic.Operator operator, ValueType type, Object... operands) {
    return Arithmetic.of(
        operator,
        type,
        Arrays.stream(operands).map(TestPlans::asArithmetic).toArray(Arithmetic[]::new));
  }

  private static Arithmetic asArithmetic(Object operand) {
    return operand instanceof Scalar leaf ? Arithmetic.of(leaf) : (Arithmetic) operand;
  }

  /** Evaluates arithmetic step by step, with the rounding and the overflows of its types. */
  public static Scalar asScalar(Arithmetic arithmetic) {
    return arithmetic.leaf() != null
        ? arithmetic.leaf()
        : scalar(
            arithmetic.type(),
            values -> step(arithmetic, (Number) values[0], (Number) values[values.length - 1]),
            arithmetic.operands().stream().map(TestPlans::asScalar).toArray(Scalar[]::new));
  }

  private static Object step(Arithmetic arithmetic, Number first, Number last) {
    ValueType type = arithmetic.type();
    if (type.isFloating()) {
      double x = type.equals(REAL) ? first.floatValue() : first.doubleValue();
      double y = type.equals(REAL) ? last.floatValue() : last.doubleValue();
      return type.box(
          switch (arithmetic.operator()) {
            case ADD -> x + y;
            case SUBTRACT -> x - y;
            case MULTIPLY -> x * y;
            case DIVIDE -> x / y;
            case NEGATE -> -x;
            default -> x;
          });
    }
    BigDecimal x = decimal(first);
    BigDecimal y = decimal(last);
    BigDecimal result =
        switch (arithmetic.operator()) {
          case ADD -> x.add(y);
          case SUBTRACT -> x.subtract(y);
          case MULTIPLY -> x.multiply(y);
          case DIVIDE ->
              type.isInteger() ? x.divideToIntegralValue(y) : x.divide(y, MathContext.DECIMAL64);
          case NEGATE -> x.negate();
          default -> x.setScale(type.scale(), RoundingMode.DOWN);
        };
    if (type.isInteger() && !type.holds(result.toBigInteger())) {
      throw new ArithmeticException("overflow");
    }
    return type.isInteger() ? type.box(result.longValue()) : result;
  }

  /** Arithmetic of one type over some inputs, with casts from others and constant divisors. */
  public static Arithmetic randomArithmetic(Random random, ValueType type, int inputs, int depth) {
    Supplier<Arithmetic> operand = () -> randomArithmetic(random, type, inputs, depth - 1);
    Scalar constant = literal(type, valueOf(type, 1 + random.nextInt(5), 1));
    return switch (depth == 0 ? 0 : random.nextInt(9)) {
      case 0 -> Arithmetic.of(field(random.nextInt(inputs), type));
      case 1, 2 -> operation(Arithmetic.Operator.ADD, type, operand.get(), operand.get());
      case 3 -> operation(Arithmetic.Operator.SUBTRACT, type, operand.get(), operand.get());
      case 4 -> operation(Arithmetic.Operator.SUBTRACT, type, constant, operand.get());
      case 5 -> operation(Arithmetic.Operator.NEGATE, type, operand.get());
      case 6 ->
          operation(
              Arithmetic.Operator.MULTIPLY,
              type,
              operand.get(),
              random.nextBoolean() ? constant : operand.get());
      case 7 -> operation(Arithmetic.Operator.DIVIDE, type, operand.get(), constant);
      default ->
          operation(
              Arithmetic.Operator.CAST,
              type,
              randomArithmetic(
                  random, random.nextBoolean() ? INTEGER : DECIMAL, inputs, depth - 1));
    };
  }

  /** The exact value of a finite number. */
  public static BigDecimal decimal(Object number) {
    return number instanceof BigDecimal decimal
        ? decimal
        : isFloating(number)
            ? new BigDecimal(((Number) number).doubleValue())
            : BigDecimal.valueOf(((Number) number).longValue());
  }

  private static boolean isFloating(Object value) {
    return value instanceof Double || value instanceof Float;
  }

  /** Negative, zero or positive as SQL compares two values; NaN if they have no order. */
  @SuppressWarnings("unchecked")
  public static double compare(Object left, Object right) {
    if (left == null || right == null) {
      return Double.NaN;
    } else if (isFloating(left) || isFloating(right)) {
      double x = ((Number) left).doubleValue();
      double y = ((Number) right).doubleValue();
      return x == y ? 0 : x - y;
    }
    return left instanceof Number
        ? decimal(left).compareTo(decimal(right))
        : ((Comparable<Object>) left).compareTo(right);
  }

  /** Each side is a {@link Scalar} or an {@link Arithmetic}. */
  public static Formula.Less less(Object left, Object right) {
    return comparison(asArithmetic(left), asArithmetic(right), true);
  }

  public static Formula.Less atMost(Object left, Object right) {
    return comparison(asArithmetic(left), asArithmetic(right), false);
  }

  private static Formula.Less comparison(Arithmetic left, Arithmetic right, boolean strict) {
    return new Formula.Less(
        left,
        right,
        strict,
        scalar(
            BOOLEAN,
            sides -> strict ? compare(sides[0], sides[1]) < 0 : compare(sides[0], sides[1]) <= 0,
            asScalar(left),
            asScalar(right)));
  }

  public static Formula.Equal equal(Scalar left, Scalar right) {
    return new Formula.Equal(
        left,
        right,
        false,
        Formula.or(
            new Formula.IsNull(left),
            new Formula.IsNull(right),
            less(left, right),
            less(right, left)));
  }

  public static Formula randomFormula(Random random, List<? extends Formula> atoms, int depth) {
    Formula formula = atoms.get(random.nextInt(atoms.size()));
    if (depth > 0 && random.nextInt(5) > 0) {
      List<Formula> operands =
          Stream.generate(() -> randomFormula(random, atoms, depth - 1))
              .limit(2 + random.nextInt(2))
              .toList();
      formula = random.nextBoolean() ? new Formula.And(operands) : new Formula.Or(operands);
    }
    return random.nextInt(4) == 0 ? new Formula.Not(formula) : formula;
  }

  public static Conjunct conjunct(Formula formula) {
    List<Scalar> leaves =
        formula
            .atoms()
            .flatMap(
                atom ->
                    atom instanceof Formula.Less less ? Stream.of(less.asWritten()) : atom.leaves())
            .distinct()
            .toList();
    return new Conjunct(
        compose(BOOLEAN, values -> holds(formula, leaf -> values[leaves.indexOf(leaf)]), leaves),
        formula);
  }

  private static boolean holds(Formula formula, Function<Scalar, Object> values) {
    if (formula instanceof Formula.And and) {
      return and.operands().stream().allMatch(operand -> holds(operand, values));
    } else if (formula instanceof Formula.Or or) {
      return or.operands().stream().anyMatch(operand -> holds(operand, values));
    } else if (formula instanceof Formula.Not not) {
      return !holds(not.operand(), values);
    } else if (formula instanceof Formula.IsNull isNull) {
      return values.apply(isNull.scalar()) == null;
    } else if (formula instanceof Formula.Equal equal) {
      Object left = values.apply(equal.left());
      Object right = values.apply(equal.right());
      return left == null && right == null ? equal.nullsMatch() : compare(left, right) == 0;
    }
    return Boolean.TRUE.equals(
        values.apply(
            formula instanceof Formula.Less less
                ? less.asWritten()
                : ((Formula.IsTrue) formula).scalar()));
  }

  /** The inner join of the inputs in a bit mask. */
  public static Variant inner(long inputs, Formula... conditions) {
    return new Variant(
        inputs, 0, Arrays.stream(conditions).map(TestPlans::conjunct).toList(), List.of());
  }

  /** The rows of input 0 that have a match in input 1, or those that have none. */
  public static Variant semiJoin(boolean matched, Formula condition) {
    Variant.Lookup lookup = new Variant.Lookup(0, List.of(inner(0b10, condition)));
    return new Variant(0b01, 0, List.of(), List.of(new Variant.Requirement(lookup, matched)));
  }

  /** The variants of input 0 LEFT JOIN input 1. */
  public static List<Variant> leftJoin(Formula condition) {
    return List.of(
        inner(0b11, condition),
        new Variant(0b11, 0b10, List.of(), semiJoin(false, condition).requirements()));
  }

  /** A plan over the inputs that the variants mention, with one grouping set of all its keys. */
  public static QueryPlan plan(
      Output output, List<Variant> variants, List<Scalar> keys, AggregateSpec... aggregates) {
    long inputs =
        variants.stream()
            .flatMap(Variant::withSearched)
            .mapToLong(Variant::inputs)
            .reduce(0, (x, y) -> x | y);
    return new QueryPlan(
        Collections.nCopies(Long.bitCount(inputs), TYPES),
        variants,
        output,
        keys,
        output == Output.GROUPS
            ? List.of(IntStream.range(0, keys.size()).boxed().toList())
            : List.of(),
        List.of(aggregates));
  }

  /** Each argument is a {@link Scalar} or an {@link Arithmetic}. */
  public static AggregateSpec aggregate(AggregateKind kind, ValueType type, Object... arguments) {
    List<Arithmetic> written = Arrays.stream(arguments).map(TestPlans::asArithmetic).toList();
    return new AggregateSpec(
        kind.name(),
        Aggregates.of(kind),
        type,
        false,
        written.stream().map(TestPlans::asScalar).toList(),
        List.of(),
        List.of(new AggregateSpec.Piece(Formula.TRUE, written)));
  }

  /** Any aggregate but GROUPING, of as many of two BIGINTs as it takes. */
  public static AggregateSpec aggregateOf(AggregateKind kind, Object x, Object y) {
    return switch (kind) {
      case EXISTS -> aggregate(kind, BOOLEAN);
      case AVG, VAR_POP, VAR_SAMP, STDDEV_POP, STDDEV_SAMP -> aggregate(kind, DOUBLE, x);
      case COVAR_POP, COVAR_SAMP, REGR_SXX, REGR_SYY -> aggregate(kind, DOUBLE, x, y);
      case ARG_MIN, ARG_MAX -> aggregate(kind, BIGINT, x, y);
      default -> aggregate(kind, BIGINT, x);
    };
  }

  public static AggregateSpec distinct(AggregateSpec all) {
    return new AggregateSpec(
        all.name(), all.function(), all.type(), true, all.arguments(), all.filter(), all.pieces());
  }

  /** An aggregate of {@link #aggregateOf}, from its definition. */
  public static Object bruteForce(AggregateSpec aggregate, List<JoinRow> rows) {
    Stream<List<Object>> all =
        rows.stream()
            .filter(
                row ->
                    aggregate.filter().stream().allMatch(filter -> row.satisfies(filter.formula())))
            .map(row -> row.get(aggregate.arguments()))
            .filter(arguments -> !arguments.contains(null));
    List<List<Object>> taken = (aggregate.distinct() ? all.distinct() : all).toList();
    int n = taken.size();
    AggregateKind kind = aggregate.function().kind();
    if (kind == AggregateKind.COUNT || kind == AggregateKind.EXISTS) {
      return kind == AggregateKind.COUNT ? (Object) (long) n : (Object) (n > 0);
    } else if (n == 0) {
      return kind == AggregateKind.SUM0 ? 0L : null;
    }
    long[] x = taken.stream().mapToLong(arguments -> (Long) arguments.get(0)).toArray();
    long[] y =
        taken.stream().mapToLong(arguments -> (Long) arguments.get(arguments.size() - 1)).toArray();
    return switch (kind) {
      case SUM, SUM0 -> Arrays.stream(x).sum();
      case AVG -> (double) Arrays.stream(x).sum() / n;
      case VAR_POP, COVAR_POP -> deviations(x, y, n);
      case VAR_SAMP, COVAR_SAMP -> n == 1 ? null : deviations(x, y, n - 1);
      case STDDEV_POP -> Math.sqrt(deviations(x, y, n));
      case STDDEV_SAMP -> n == 1 ? null : Math.sqrt(deviations(x, y, n - 1));
      case REGR_SXX -> deviations(y, y, 1);
      case REGR_SYY -> deviations(x, x, 1);
      case MIN, ARG_MIN -> x[Longs.indexOf(y, Longs.min(y))];
      case MAX, ARG_MAX -> x[Longs.indexOf(y, Longs.max(y))];
      case BIT_AND -> Arrays.stream(x).reduce(-1, (a, b) -> a & b);
      case BIT_OR -> Arrays.stream(x).reduce(0, (a, b) -> a | b);
      case BIT_XOR -> Arrays.stream(x).reduce(0, (a, b) -> a ^ b);
      default -> throw new IllegalArgumentException(kind.name());
    };
  }

  /** Sums the products of the distances from the means, in integers so as to round only once. */
  private static double deviations(long[] x, long[] y, int divisor) {
    long n = x.length;
    long sumX = Arrays.stream(x).sum();
    long sumY = Arrays.stream(y).sum();
    return (double)
            IntStream.range(0, x.length).mapToLong(i -> (n * x[i] - sumX) * (n * y[i] - sumY)).sum()
        / (n * n * divisor);
  }

  public static Execution execution() {
    return Execution.of(1, Tuning.DEFAULT);
  }

  public static Column column(ValueType type, Object... values) {
    return Column.of(type, values);
  }

  public static List<Object> valuesOf(Column column) {
    return IntStream.range(0, column.size()).mapToObj(column::get).toList();
  }

  public static Scope scope(Table... tables) {
    Execution execution = execution();
    Map<Integer, Terms> terms = new TreeMap<>();
    for (Table table : tables) {
      terms.put(terms.size(), new Terms(execution, HOST, table.chunk()));
    }
    return new Scope(execution, HOST, terms);
  }

  public static List<JoinRow> crossProduct(Table... tables) {
    List<Table> inputs = List.of(tables);
    return Lists.cartesianProduct(
            inputs.stream().map(table -> Ints.asList(Rows.all(table.rows.size()))).toList())
        .stream()
        .map(positions -> new JoinRow(inputs, List.copyOf(positions)))
        .toList();
  }

  public static List<JoinRow> satisfying(Formula condition, Table... tables) {
    return crossProduct(tables).stream().filter(row -> row.satisfies(condition)).toList();
  }

  /** Fractions are in tenths, so that floating rounding decides the ties. */
  private static Serializable valueOf(ValueType type, int number, int moreDigits) {
    if (type.isLong()) {
      return (Serializable) type.box(type.equals(BOOLEAN) ? number & 1 : number);
    } else if (type.isFloating()) {
      return (Serializable) type.box(number * 0.1);
    } else if (type.equals(TEXT)) {
      return "t" + number;
    }
    return BigDecimal.valueOf(5L * number, 1).setScale(type.equals(MIXED) ? 1 + moreDigits : 2);
  }

  /** Rows with a field of each of the {@link #TYPES}. */
  public record Table(List<Object[]> rows) {
    /** Ten values in each column, and some NULLs. */
    public static Table random(Random random, int size) {
      return new Table(
          Stream.generate(
                  () ->
                      TYPES.stream()
                          .map(
                              type ->
                                  random.nextInt(9) == 0
                                      ? null
                                      : valueOf(type, random.nextInt(10) - 4, random.nextInt(3)))
                          .toArray())
              .limit(size)
              .toList());
    }

    /** The other columns are NULL. */
    public static Table of(ValueType type, Object... values) {
      return new Table(
          Arrays.stream(values)
              .map(
                  value -> TYPES.stream().map(other -> other.equals(type) ? value : null).toArray())
              .toList());
    }

    public Column column(ValueType type) {
      return Column.of(type, rows.stream().map(row -> row[TYPES.indexOf(type)]).toArray());
    }

    public Chunk chunk() {
      return new Chunk(rows.size(), TYPES.stream().map(this::column).toList());
    }

    /** Notes in a log when it is opened and closed. */
    public Source source(String name, List<String> log) {
      return source(name, log, rows.size(), null);
    }

    /** After its rows it throws the failure, if there is one. */
    public Source source(String name, List<String> log, double estimate, RuntimeException failure) {
      return new Source.OfRows(
          TYPES,
          use(0).fields(),
          () -> {
            log.add("open " + name);
            Iterator<Object[]> rest = rows.iterator();
            return new Source.RowReader() {
              @Override
              public Object[] next() {
                if (!rest.hasNext() && failure != null) {
                  throw failure;
                }
                return rest.hasNext() ? rest.next() : null;
              }

              @Override
              public void close() {
                log.add("close " + name);
              }
            };
          },
          estimate,
          true);
    }

    /** An input that reads all fields of a source. */
    public static Source.Use use(int source) {
      return new Source.Use(source, Ints.asList(Rows.all(TYPES.size())));
    }
  }

  /** A row of each table; a position of -1 is a row of NULLs. */
  public record JoinRow(List<Table> tables, List<Integer> positions) {
    public int[] binding() {
      return Ints.toArray(positions);
    }

    public Object get(Scalar scalar) {
      return evaluate(
          scalar,
          field -> {
            int row = positions.get(field.input());
            return row < 0 ? null : tables.get(field.input()).rows.get(row)[field.index()];
          });
    }

    public List<Object> get(List<Scalar> scalars) {
      return new ArrayList<>(Lists.transform(scalars, this::get));
    }

    public BigDecimal get(Polynomial polynomial) {
      return polynomial.coefficients().entrySet().stream()
          .map(
              entry ->
                  get(entry.getKey()).stream()
                      .map(TestPlans::decimal)
                      .reduce(entry.getValue().toDecimal(), BigDecimal::multiply))
          .reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    public boolean satisfies(Formula formula) {
      return holds(formula, this::get);
    }

    @Override
    public String toString() {
      return positions.toString();
    }
  }
}
