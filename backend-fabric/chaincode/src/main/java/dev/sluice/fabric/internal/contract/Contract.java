package dev.sluice.fabric.internal.contract;

import dev.sluice.codec.ChainCodec;
import dev.sluice.codec.ModelCodec;
import dev.sluice.error.ChainException;
import dev.sluice.error.ChainException.Reason;
import dev.sluice.error.FormatException;
import dev.sluice.fabric.internal.common.Deployment;
import dev.sluice.fabric.internal.common.Entry;
import dev.sluice.fabric.internal.common.Formats;
import dev.sluice.fabric.internal.common.Functions;
import dev.sluice.fabric.internal.common.Status;
import dev.sluice.model.Account;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.spi.App;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import org.hyperledger.fabric.shim.Chaincode;
import org.hyperledger.fabric.shim.ChaincodeStub;

/** Routes a proposal to its function, after checking who may ask for it. */
public final class Contract implements Chaincode {
    private static final String DEPLOYMENT = "deployment";

    private final Account issuer;
    private final Map<Bytes, App<?>> apps;
    private final InstantSource clock;

    /**
     * A contract.
     *
     * @param issuer the one account that sets up, creates assets and mints
     * @param apps the apps whose moves can be forced, by their names in UTF-8; the map is not copied
     * @param clock the chain time at this endorser
     */
    public Contract(Account issuer, Map<Bytes, App<?>> apps, InstantSource clock) {
        this.issuer = issuer;
        this.apps = apps;
        this.clock = clock;
    }

    @Override
    public Response init(ChaincodeStub stub) {
        return invoke(stub);
    }

    @Override
    public Response invoke(ChaincodeStub stub) {
        try {
            return new Response(
                    Response.Status.SUCCESS, "", route(new Invocation(stub)).toArray());
        } catch (ChainException e) {
            return refuse(e);
        } catch (IllegalArgumentException | ArithmeticException | FormatException e) {
            return refuse(new ChainException(Reason.MALFORMED, String.valueOf(e.getMessage())));
        }
    }

    private static Response refuse(ChainException refusal) {
        return new Response(Functions.REFUSED, Functions.describe(refusal), new byte[0]);
    }

    private Bytes route(Invocation in) {
        String function = in.text(0);
        if (function.equals(Functions.SETUP)) {
            return setUp(in);
        }
        Deployment deployment = in.get(DEPLOYMENT, Deployment::read)
                .orElseThrow(() -> new ChainException(Reason.WRONG_PHASE, "the issuer has not run setup yet"));
        // Fabric drops the event of a chaincode that another one calls, which would hide a dispute from its watchers.
        // The caller could also spend its own sender's money.
        if (!in.addressee().equals(deployment.chaincode())) {
            throw new ChainException(Reason.MALFORMED, "the adjudicator cannot be called through another chaincode");
        }
        return switch (function) {
            case Functions.STATUS -> Formats.encode(new Status(deployment, clock.millis()), Status::write);
            case Functions.READ -> read(channels(in, deployment), in.bytes(2));
            case Functions.CALL -> channels(in, deployment).apply(Formats.decode(in.bytes(2), ChainCodec::call));
            case Functions.START ->
                channels(in, deployment)
                        .start(ChannelId.parse(in.text(2)), in.number(3).longValueExact());
            default -> routeTokens(in, function);
        };
    }

    private Bytes routeTokens(Invocation in, String function) {
        Tokens tokens = new Tokens(in);
        switch (function) {
            case Functions.WHOAMI -> {
                return Bytes.utf8(in.sender().toString());
            }
            case Functions.ASSET -> {
                return Formats.encode(tokens.asset(in.bytes(1)), Formats::write);
            }
            case Functions.BALANCE -> {
                return Bytes.utf8(tokens.balance(tokens.asset(in.bytes(1)).id(), in.account(2))
                        .toString());
            }
            case Functions.CREATE_ASSET -> createAsset(in);
            case Functions.MINT -> {
                requireIssuer(in);
                for (int first = 1; first == 1 || in.has(first); first += 3) {
                    tokens.mint(in.bytes(first), in.account(first + 1), in.number(first + 2));
                }
            }
            case Functions.TRANSFER -> {
                tokens.debit(in.bytes(1), in.sender(), in.number(3));
                tokens.credit(in.bytes(1), in.account(2), in.number(3));
            }
            default -> throw new IllegalArgumentException("the chaincode has no such function");
        }
        return Bytes.EMPTY;
    }

    private Bytes setUp(Invocation in) {
        if (in.get(DEPLOYMENT, Deployment::read).isPresent()) {
            throw new ChainException(Reason.WRONG_PHASE, "the chaincode is set up already");
        }
        Deployment deployment = new Deployment(
                in.stub().getChannelId(), in.addressee(), in.stub().getTxId(), createAsset(in));
        in.put(DEPLOYMENT, deployment, Deployment::write);
        return Bytes.utf8(deployment.instance());
    }

    private Asset createAsset(Invocation in) {
        requireIssuer(in);
        return new Tokens(in).create(in.text(1), in.text(2), in.number(3).intValueExact());
    }

    private void requireIssuer(Invocation in) {
        if (!in.sender().equals(issuer)) {
            throw new ChainException(Reason.BAD_SIGNATURE, "only the issuer may do that");
        }
    }

    /** A client names the deployment, so that it can never put money under an id that it did not compute. */
    private Channels channels(Invocation in, Deployment deployment) {
        if (!in.text(1).equals(deployment.instance())) {
            throw new ChainException(Reason.MALFORMED, "the request is meant for another deployment");
        }
        return new Channels(in, deployment, apps, clock.instant());
    }

    private static Bytes read(Channels channels, Bytes request) {
        List<ChannelId> ids = Formats.decode(request, in -> in.list(Functions.MAX_READS, ModelCodec::channelId));
        return Formats.encode(
                ids,
                (out, all) -> all.forEach(id -> out.optional(channels.find(id).orElse(null), Entry::write)));
    }
}
