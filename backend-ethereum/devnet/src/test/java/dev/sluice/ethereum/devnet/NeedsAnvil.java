package dev.sluice.ethereum.devnet;

import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Skips a test class where anvil cannot be had, except in CI, where it runs and fails. */
final class NeedsAnvil implements ExecutionCondition {
    @Override
    public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
        return "true".equals(System.getenv("CI")) || Anvil.isAvailable()
                ? ConditionEvaluationResult.enabled("anvil is expected")
                : ConditionEvaluationResult.disabled("install Node.js 20 and npm");
    }
}
