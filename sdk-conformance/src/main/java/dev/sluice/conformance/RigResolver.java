package dev.sluice.conformance;

import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/** Gives each backend test a {@link Rig} of its own, and closes it. */
final class RigResolver implements ParameterResolver, AfterEachCallback {
    private static final ExtensionContext.Namespace RIGS = ExtensionContext.Namespace.create(RigResolver.class);

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        return parameter.getParameter().getType() == Rig.class;
    }

    @Override
    public Rig resolveParameter(ParameterContext parameter, ExtensionContext context) {
        Rig rig = ((BackendConformance) context.getRequiredTestInstance()).newRig();
        context.getStore(RIGS).put(Rig.class, rig);
        return rig;
    }

    @Override
    public void afterEach(ExtensionContext context) {
        Rig rig = context.getStore(RIGS).remove(Rig.class, Rig.class);
        if (rig != null) {
            rig.close();
        }
    }
}
