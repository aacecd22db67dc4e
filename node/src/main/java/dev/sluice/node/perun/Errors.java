package dev.sluice.node.perun;

import dev.sluice.error.ChainException;
import dev.sluice.error.ConfigException;
import dev.sluice.error.FundingException;
import dev.sluice.error.InDoubtException;
import dev.sluice.error.RefusedException;
import dev.sluice.error.StoreException;
import dev.sluice.node.config.ChainConfig;
import dev.sluice.node.config.Durations;
import dev.sluice.node.proto.perun.ContractErrInfo;
import dev.sluice.node.proto.perun.ErrInfoChainNotReachable;
import dev.sluice.node.proto.perun.ErrInfoFailedPreCondUnclosedChs;
import dev.sluice.node.proto.perun.ErrInfoInvalidArgument;
import dev.sluice.node.proto.perun.ErrInfoInvalidConfig;
import dev.sluice.node.proto.perun.ErrInfoInvalidContracts;
import dev.sluice.node.proto.perun.ErrInfoPeerNotFunded;
import dev.sluice.node.proto.perun.ErrInfoPeerRejected;
import dev.sluice.node.proto.perun.ErrInfoPeerRequestTimedOut;
import dev.sluice.node.proto.perun.ErrInfoResourceExists;
import dev.sluice.node.proto.perun.ErrInfoResourceNotFound;
import dev.sluice.node.proto.perun.ErrInfoTxTimedOut;
import dev.sluice.node.proto.perun.ErrInfoUserResponseTimedOut;
import dev.sluice.node.proto.perun.ErrorCategory;
import dev.sluice.node.proto.perun.ErrorCode;
import dev.sluice.node.proto.perun.MsgError;
import dev.sluice.node.proto.perun.PayChInfo;
import dev.sluice.node.rpc.Failures;
import dev.sluice.node.session.NodeException;
import java.time.Instant;
import java.util.List;

/** Turns the failure of one call into perun-node's error message. The call notes here what that message may need. */
final class Errors {
    private static final int CODES_PER_CATEGORY = 100;

    private ChainConfig chain;
    private String peer = "";
    private String configFile = "";
    private String token = "";
    private String transaction = "";
    private List<PayChInfo> unclosed = List.of();

    Errors(ChainConfig chain) {
        this.chain = chain;
    }

    /** The chain's URL without the path and the login, where providers put their keys. */
    static String publicUrl(ChainConfig chain) {
        return chain.settings()
                .getOrDefault("rpc-url", "")
                .replaceFirst("(?s)^([^/]*//)(?:[^/]*@)?([^/?#]*).*$", "$1$2");
    }

    void onChain(ChainConfig sessionChain) {
        chain = sessionChain;
    }

    void withPeer(String alias) {
        peer = alias;
    }

    void reading(String file) {
        configFile = file;
    }

    void aboutToken(String address) {
        token = address;
    }

    /** From here on, a call in doubt waits for the chain, not for the peer. */
    void sending(String transactionType) {
        transaction = transactionType;
    }

    void leavingOpen(List<PayChInfo> channels) {
        unclosed = channels;
    }

    MsgError toMessage(Throwable wrapped) {
        Throwable failure = Failures.unwrap(wrapped);
        MsgError.Builder error = MsgError.newBuilder().setMessage(Failures.describe(failure));
        error.setCode(detail(failure, error));
        return error.setCategory(ErrorCategory.forNumber(error.getCodeValue() / CODES_PER_CATEGORY - 1))
                .build();
    }

    private ErrorCode detail(Throwable failure, MsgError.Builder error) {
        if (failure instanceof NodeException refusal) {
            return ofNode(refusal, error);
        }
        if (failure instanceof RefusedException refusal) {
            return ofRefusal(refusal, error);
        }
        if (failure instanceof InDoubtException && transaction.isEmpty()) {
            error.setMessage(error.getMessage() + " (it may still take effect: check the channel before repeating it)");
            return peerTimedOut(error);
        }
        if (failure instanceof InDoubtException) {
            error.setErrInfoTxTimedOut(ErrInfoTxTimedOut.newBuilder().setTxType(transaction));
            return ErrorCode.ErrTxTimedOut;
        }
        if (failure instanceof FundingException && !(failure.getCause() instanceof ChainException)) {
            error.setErrInfoPeerNotFunded(ErrInfoPeerNotFunded.newBuilder().setPeerAlias(peer));
            return ErrorCode.ErrPeerNotFunded;
        }
        if ((failure instanceof FundingException ? failure.getCause() : failure) instanceof ChainException cause) {
            return ofChain(cause, error);
        }
        if (failure instanceof ConfigException || (failure instanceof StoreException && !configFile.isEmpty())) {
            error.setErrInfoInvalidConfig(ErrInfoInvalidConfig.newBuilder()
                    .setName(failure instanceof StoreException ? "databaseDir" : "configFile")
                    .setValue(configFile));
            return ErrorCode.ErrInvalidConfig;
        }
        return failure instanceof IllegalArgumentException ? invalid("", "", error) : ErrorCode.ErrUnknownInternal;
    }

    private ErrorCode ofNode(NodeException refusal, MsgError.Builder error) {
        switch (refusal.kind()) {
            case NOT_FOUND -> {
                if (!token.isEmpty()) {
                    return badToken(error);
                }
                error.setErrInfoResourceNotFound(ErrInfoResourceNotFound.newBuilder()
                        .setType(refusal.subject())
                        .setId(refusal.value()));
                return ErrorCode.ErrResourceNotFound;
            }
            case EXISTS -> {
                error.setErrInfoResourceExists(ErrInfoResourceExists.newBuilder()
                        .setType(refusal.subject())
                        .setId(refusal.value()));
                return ErrorCode.ErrResourceExists;
            }
            case INVALID -> {
                return invalid(refusal.subject(), refusal.value(), error);
            }
            case EXPIRED -> {
                error.setErrInfoUserResponseTimedOut(ErrInfoUserResponseTimedOut.newBuilder()
                        .setExpiry(Long.parseLong(refusal.value()))
                        .setReceivedAt(Instant.now().getEpochSecond()));
                return ErrorCode.ErrUserResponseTimedOut;
            }
            default -> {
                if (!unclosed.isEmpty()) {
                    error.setErrInfoFailedPreCondUnclosedChs(
                            ErrInfoFailedPreCondUnclosedChs.newBuilder().addAllChs(unclosed));
                }
                return ErrorCode.ErrFailedPreCondition;
            }
        }
    }

    private ErrorCode ofRefusal(RefusedException refusal, MsgError.Builder error) {
        return switch (refusal.reason()) {
            case DECLINED -> {
                error.setErrInfoPeerRejected(
                        ErrInfoPeerRejected.newBuilder().setPeerAlias(peer).setReason(error.getMessage()));
                yield ErrorCode.ErrPeerRejected;
            }
            case TIMED_OUT -> peerTimedOut(error);
            case INSUFFICIENT_FUNDS -> invalid("amount", "", error);
            case INVALID -> invalid("", "", error);
            default -> ErrorCode.ErrFailedPreCondition;
        };
    }

    private ErrorCode ofChain(ChainException failure, MsgError.Builder error) {
        return switch (failure.reason()) {
            case UNAVAILABLE -> {
                error.setErrInfoChainNotReachable(
                        ErrInfoChainNotReachable.newBuilder().setChainURL(publicUrl(chain)));
                yield ErrorCode.ErrChainNotReachable;
            }
            case BAD_ASSET -> badToken(error);
            case INSUFFICIENT_FUNDS -> invalid("amount", "", error);
            default -> ErrorCode.ErrUnknownInternal;
        };
    }

    private ErrorCode badToken(MsgError.Builder error) {
        error.setErrInfoInvalidContracts(ErrInfoInvalidContracts.newBuilder()
                .addContractErrInfos(ContractErrInfo.newBuilder()
                        .setName("token")
                        .setAddress(token)
                        .setError(error.getMessage())));
        return ErrorCode.ErrInvalidContracts;
    }

    private ErrorCode peerTimedOut(MsgError.Builder error) {
        error.setErrInfoPeerRequestTimedOut(ErrInfoPeerRequestTimedOut.newBuilder()
                .setPeerAlias(peer)
                .setTimeout(Durations.format(chain.responseTimeout())));
        return ErrorCode.ErrPeerRequestTimedOut;
    }

    private static ErrorCode invalid(String name, String value, MsgError.Builder error) {
        error.setErrInfoInvalidArgument(ErrInfoInvalidArgument.newBuilder()
                .setName(name)
                .setValue(value)
                .setRequirement(error.getMessage()));
        return ErrorCode.ErrInvalidArgument;
    }
}
