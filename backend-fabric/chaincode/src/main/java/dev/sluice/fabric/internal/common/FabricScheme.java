package dev.sluice.fabric.internal.common;

import dev.sluice.codec.Sha256Scheme;
import dev.sluice.model.Bytes;
import dev.sluice.model.Params;
import java.util.List;

/** Ids and signatures that hold for one chaincode, on one Fabric channel, of one network. */
public final class FabricScheme extends Sha256Scheme {
    /** The scheme of this deployment. */
    public FabricScheme(Deployment deployment) {
        super(List.of("sluice/fabric/1", deployment.channel(), deployment.chaincode(), deployment.instance()));
    }

    @Override
    protected void checkParams(Params params) {
        for (int member = 0; member < params.members(); member++) {
            P256.requireKey(params.key(member));
        }
        params.ends().forEach(end -> Holder.requireAccount(end.account()));
    }

    @Override
    public boolean verify(Bytes key, Bytes digest, Bytes signature) {
        return P256.verify(key, digest, signature);
    }
}
