package dev.sluice.ethereum.devnet;

import dev.sluice.codec.Encoder;
import dev.sluice.error.ConfigException;
import dev.sluice.error.SluiceException;
import dev.sluice.ethereum.EthereumProvider;
import dev.sluice.ethereum.internal.Connection;
import dev.sluice.ethereum.internal.base.Addresses;
import dev.sluice.ethereum.internal.contract.Artifacts;
import dev.sluice.ethereum.internal.contract.Calldata;
import dev.sluice.ethereum.internal.keys.LocalWallet;
import dev.sluice.ethereum.internal.rpc.Endpoint;
import dev.sluice.ethereum.internal.rpc.Message;
import dev.sluice.ethereum.internal.rpc.Node;
import dev.sluice.ethereum.internal.rpc.RpcException;
import dev.sluice.ethereum.internal.token.Assets;
import dev.sluice.ethereum.internal.token.Erc20;
import dev.sluice.model.Account;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.model.Position;
import dev.sluice.spi.App;
import dev.sluice.spi.Backend;
import dev.sluice.spi.DevChain;
import dev.sluice.spi.Settings;
import dev.sluice.spi.Store;
import dev.sluice.spi.Wallet;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.web3j.abi.FunctionEncoder;
import org.web3j.abi.datatypes.Address;
import org.web3j.abi.datatypes.Utf8String;
import org.web3j.abi.datatypes.generated.Uint256;
import org.web3j.abi.datatypes.generated.Uint8;

/** An adjudicator of its own, and funded users, on a development chain. */
final class EthereumDevChain implements DevChain {
    private static final String WHOLE_UNITS_PER_USER = "200";
    private static final int WORD = 32;

    private final Runnable stop;
    private final Connection connection;
    private final Endpoint endpoint;
    private final Faucet faucet;
    private final Spending spending;
    private final boolean canJump;
    private final Map<String, String> shared = new ConcurrentHashMap<>();
    private final List<Account> users = new ArrayList<>();
    private final List<Asset> tokens = new ArrayList<>();

    EthereumDevChain(String url, Runnable stop) {
        this.stop = stop;
        shared.put("rpc-url", url);
        connection = Connection.open(Settings.of(shared), null, Connection.ANY_CHAIN);
        if (!connection.tuning().network().development()) {
            throw new ConfigException("\"rpc-url\" must name a development chain (id 31337 or 1337), not chain "
                    + connection.tuning().chainId() + ": its keys are known to everyone");
        }
        endpoint = new Endpoint(url.split(",", 2)[0].strip(), Duration.ofMinutes(1));
        faucet = new Faucet(connection);
        long firstBlock =
                connection.rpc().askOrFail(node -> node.block(Node.LATEST).number());
        shared.put("adjudicator", Addresses.format(faucet.create(Artifacts.creationCode())));
        shared.put("chain-id", Long.toString(connection.tuning().chainId()));
        shared.put("first-block", Long.toString(firstBlock));
        spending = new Spending(endpoint);
        canJump = jump(0);
    }

    @Override
    public String backendName() {
        return "ethereum";
    }

    @Override
    public synchronized User newUser(String name) {
        byte[] secret = LocalWallet.newSecret();
        Account account = new Account(LocalWallet.addressOf(secret));
        faucet.send(new Message(
                account.bytes(), nativeAsset().amount(WHOLE_UNITS_PER_USER).units(), Bytes.EMPTY));
        tokens.forEach(token -> mint(token, account));
        users.add(account);
        spending.addUser(account.bytes());
        return new FundedUser(account, Bytes.of(secret));
    }

    @Override
    public Asset nativeAsset() {
        return Assets.coin(connection.tuning());
    }

    @Override
    public Asset newToken(String symbol, int decimals) {
        return newToken("TestToken", symbol, decimals);
    }

    /** A token from one of the compiled contracts beside this class. */
    synchronized Asset newToken(String contract, String symbol, int decimals) {
        String arguments = FunctionEncoder.encodeConstructor(List.of(new Utf8String(symbol), new Uint8(decimals)));
        Bytes code = new Encoder()
                .raw(Artifacts.read(EthereumDevChain.class, contract))
                .raw(Bytes.fromHex(arguments))
                .toBytes();
        Asset token = new Asset(faucet.create(code), symbol, decimals);
        users.forEach(user -> mint(token, user));
        tokens.add(token);
        return token;
    }

    @Override
    public void deployApp(App<?> app, Bytes code) {
        if (code.isEmpty()) {
            throw new ConfigException("the app " + app.name() + " needs its contract's creation code on Ethereum");
        }
        shared.put("app." + app.name(), Addresses.format(faucet.create(code)));
    }

    @Override
    public boolean appAllows(String app, Position<Bytes> from, Position<Bytes> to, int mover) {
        String address = shared.get("app." + app);
        if (address == null) {
            return false;
        }
        Bytes question = Calldata.allows(from, to, mover);
        try {
            byte[] answer = connection
                    .rpc()
                    .ask(node -> node.view(Bytes.fromHex(address), question, Node.LATEST))
                    .toArray();
            return answer.length >= WORD && new BigInteger(1, answer, 0, WORD).equals(BigInteger.ONE);
        } catch (RpcException e) {
            if (e.kind() == RpcException.Kind.REVERTED) {
                return false;
            }
            throw e.unavailable();
        }
    }

    @Override
    public Amount balance(Account account, Asset asset) {
        return Assets.balance(connection.rpc(), account.bytes(), asset);
    }

    @Override
    public Amount feesPaid(Account account) {
        return nativeAsset().units(spending.feesPaid(account.bytes()));
    }

    @Override
    public Usage usage() {
        return spending.usage();
    }

    @Override
    public Duration challengePeriod() {
        return canJump
                ? Duration.ofMinutes(10)
                : connection.tuning().shortestPeriod().multipliedBy(2);
    }

    @Override
    public void passTime(Duration duration) {
        long seconds = duration.plusNanos(999_999_999).toSeconds();
        if (jump(seconds)) {
            return;
        }
        try {
            Thread.sleep(seconds * 1000);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new SluiceException("interrupted while waiting for the chain's time to pass", e);
        }
        // Only a block shows the new time to everyone.
        faucet.send(new Message(nativeAsset().id(), Bytes.EMPTY));
    }

    @Override
    public void close() {
        connection.close();
        endpoint.close();
        stop.run();
    }

    @Override
    public String toString() {
        return "Ethereum development chain " + connection.tuning().chainId() + " at " + endpoint;
    }

    private boolean jump(long seconds) {
        try {
            endpoint.request("evm_increaseTime", seconds);
            endpoint.request("evm_mine");
            return true;
        } catch (RpcException e) {
            if (e.isAnswer()) {
                return false;
            }
            throw e.unavailable();
        }
    }

    private void mint(Asset token, Account to) {
        BigInteger units = new BigInteger(WHOLE_UNITS_PER_USER).multiply(BigInteger.TEN.pow(token.decimals()));
        faucet.send(new Message(token.id(), Erc20.call("mint", new Address(to.toString()), new Uint256(units))));
    }

    private record UserContext(Settings settings, Store store, Optional<Wallet> wallet) implements User.Context {}

    private final class FundedUser implements User {
        private final Account account;
        private final Bytes secret;

        FundedUser(Account account, Bytes secret) {
            this.account = account;
            this.secret = secret;
        }

        @Override
        public Account account() {
            return account;
        }

        @Override
        public Map<String, String> settings() {
            Map<String, String> settings = new HashMap<>(shared);
            settings.put("private-key", secret.toString());
            return Map.copyOf(settings);
        }

        /** The client's own settings go over the user's, so that a test can tune the backend. */
        @Override
        public Backend open(Context context) {
            Map<String, String> settings = new HashMap<>(settings());
            settings.put("poll-interval", "100ms");
            settings.putAll(context.settings().asMap());
            return new EthereumProvider()
                    .open(new UserContext(Settings.of(settings), context.store(), context.wallet()));
        }
    }
}
