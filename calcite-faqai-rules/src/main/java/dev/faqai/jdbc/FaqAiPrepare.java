// SPDX-License-Identifier: Apache-2.0
package dev.faqai.jdbc;

import dev.faqai.config.FaqAiMode;
import dev.faqai.enumerable.StandardProgram;
import dev.faqai.planner.recognize.Hints;
import dev.faqai.planner.recognize.Phases;
import dev.faqai.runtime.engine.plan.Settings;
import java.lang.reflect.Type;
import java.util.Objects;
import java.util.Properties;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.prepare.CalcitePrepareImpl;
import org.apache.calcite.prepare.Prepare;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.hint.HintStrategyTable;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.runtime.Hook;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql2rel.SqlRexConvertletTable;
import org.apache.calcite.sql2rel.SqlToRelConverter;
import org.apache.calcite.tools.Program;
import org.apache.calcite.util.Holder;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Prepares statements as Calcite does, with the rules in the program. */
final class FaqAiPrepare extends CalcitePrepareImpl {
  /** While set, hears why statements prepared on this thread were not rewritten. */
  static final ThreadLocal<Consumer<String>> REASONS = new ThreadLocal<>();

  // The driver makes an instance for each statement.
  private @Nullable Phases phases;

  static FaqAiMode modeOf(Properties properties) {
    return FaqAiMode.read(name -> Settings.find(properties, name));
  }

  @Override
  public <T> CalciteSignature<T> prepareSql(
      Context context, Query<T> query, Type elementType, long maxRowCount) {
    try {
      CalciteSignature<T> signature = super.prepareSql(context, query, elementType, maxRowCount);
      return phases != null && phases.hasFired() ? ListRows.of(signature) : signature;
    } catch (RuntimeException | AssertionError | StackOverflowError | LinkageError e) {
      // The program mends its own failures; these come of the steps before and after it.
      if (phases == null || !phases.fallsBackAfter(e)) {
        throw e;
      }
      return new CalcitePrepareImpl().prepareSql(context, query, elementType, maxRowCount);
    }
  }

  @Override
  protected CalcitePreparingStmt getPreparingStmt(
      Context context,
      Type elementType,
      CalciteCatalogReader catalogReader,
      RelOptPlanner planner) {
    if (enableBindable
        || !(context.getDataContext().getQueryProvider() instanceof CalciteConnection connection)) {
      return super.getPreparingStmt(context, elementType, catalogReader, planner);
    }
    return new PreparingStatement(
        context,
        catalogReader,
        elementType == Object[].class ? EnumerableRel.Prefer.ARRAY : EnumerableRel.Prefer.CUSTOM,
        createCluster(planner, new RexBuilder(context.getTypeFactory())),
        createConvertletTable(),
        modeOf(connection.getProperties()));
  }

  private final class PreparingStatement extends CalcitePreparingStmt {
    private final FaqAiMode mode;
    private @Nullable Program program;
    private UnaryOperator<RelNode> decorrelation = UnaryOperator.identity();
    private UnaryOperator<RelNode> trimming = UnaryOperator.identity();

    PreparingStatement(
        Context context,
        CalciteCatalogReader catalogReader,
        EnumerableRel.Prefer prefer,
        RelOptCluster cluster,
        SqlRexConvertletTable convertlets,
        FaqAiMode mode) {
      super(
          FaqAiPrepare.this,
          context,
          catalogReader,
          context.getTypeFactory(),
          context.getRootSchema(),
          prefer,
          cluster,
          EnumerableConvention.INSTANCE,
          convertlets);
      this.mode = mode;
    }

    /** Every converter resets the cluster's hints, so each must be given ours. */
    @Override
    protected SqlToRelConverter getSqlToRelConverter(
        SqlValidator validator, Prepare.CatalogReader reader, SqlToRelConverter.Config config) {
      return super.getSqlToRelConverter(
          validator,
          reader,
          config.getHintStrategyTable() == HintStrategyTable.EMPTY
              ? config.withHintStrategyTable(Hints.STRATEGIES)
              : config);
    }

    /** The last step before Calcite decorrelates LATERAL, which it does ahead of the program. */
    @Override
    public RelNode flattenTypes(RelNode rel, boolean restructure) {
      RelNode flattened = super.flattenTypes(rel, restructure);
      Phases started =
          new Phases(flattened, mode, Objects.requireNonNullElse(REASONS.get(), reason -> {}));
      phases = started;
      if (started.isOff()) {
        return flattened;
      }
      Holder<@Nullable Program> hooked = Holder.empty();
      Hook.PROGRAM.run(hooked);
      StandardProgram standard =
          new StandardProgram(started, flattened, this::prepareAgain, hooked.get());
      program = standard;
      return standard.begin();
    }

    @Override
    protected RelNode decorrelate(SqlToRelConverter converter, SqlNode query, RelNode rel) {
      decorrelation = other -> super.decorrelate(converter, query, other);
      return decorrelation.apply(rel);
    }

    @Override
    protected RelRoot trimUnusedFields(RelRoot root) {
      trimming = other -> super.trimUnusedFields(root.withRel(other)).rel;
      return super.trimUnusedFields(root);
    }

    /** Repeats, on another form of the statement, the steps that led up to the program. */
    private RelNode prepareAgain(RelNode rel) {
      return trimming.apply(decorrelation.apply(rel));
    }

    @Override
    protected Program getProgram() {
      return program == null ? super.getProgram() : program;
    }
  }
}
