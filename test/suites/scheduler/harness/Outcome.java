import java.util.List;

/** What one application received. scenario.ts documents the fields. */
record Outcome(
    String rejection,
    Integer masterNode,
    Scenario.Size masterContainer,
    Scenario.Size executorContainer,
    int executors,
    int executorsWithSurplus,
    List<Integer> executorsByNode) {}
