package main

import (
	"context"
	"crypto/tls"
	"errors"
	"math/big"
	"math/rand"
	"time"

	"github.com/ethereum/go-ethereum/common"
	"github.com/ethereum/go-ethereum/crypto"
	ethchannel "github.com/perun-network/perun-eth-backend/channel"
	ethwallet "github.com/perun-network/perun-eth-backend/wallet"
	keys "github.com/perun-network/perun-eth-backend/wallet/simple"
	"perun.network/go-perun/channel"
	"perun.network/go-perun/channel/persistence/keyvalue"
	"perun.network/go-perun/client"
	"perun.network/go-perun/wallet"
	"perun.network/go-perun/watcher/local"
	"perun.network/go-perun/wire"
	wirenet "perun.network/go-perun/wire/net"
	"perun.network/go-perun/wire/net/simple"
	"perun.network/go-perun/wire/perunio/serializer"
	"polycry.pt/poly-go/sortedkv/leveldb"
)

const (
	ethereum         = wallet.BackendID(ethwallet.BackendID)
	challengeSeconds = 24 * 60 * 60

	// The handshake of go-perun looks for its key under backend 0, whatever the chain.
	transport = wallet.BackendID(0)
)

var ether = ethchannel.NewAsset(big.NewInt(1337), common.Address{1})

// noChain takes every channel as funded. Payments never reach the adjudicator.
type noChain struct{ channel.Adjudicator }

func (noChain) Fund(context.Context, channel.FundingReq) error { return nil }

type accepted struct {
	channel *client.Channel
	err     error
}

type party struct {
	client   *client.Client
	store    *keyvalue.PersistRestorer
	dialer   *simple.Dialer
	account  map[wallet.BackendID]wallet.Address
	identity map[wallet.BackendID]wire.Address
	address  string
	accepted chan accepted
}

func newParty(folder string, config *tls.Config) (*party, error) {
	// Importing the Ethereum backend may have put its own kind of address in place.
	wire.SetNewAddressFunc(func() wire.Address { return simple.NewAddress("") })
	key, err := crypto.GenerateKey()
	if err != nil {
		return nil, err
	}
	database, err := leveldb.LoadDatabase(folder)
	if err != nil {
		return nil, err
	}
	listener, err := simple.NewTCPListener("127.0.0.1:0", config)
	if err != nil {
		return nil, err
	}
	watcher, err := local.NewWatcher(noChain{})
	if err != nil {
		return nil, err
	}
	identity := simple.NewRandomAccount(rand.New(rand.NewSource(time.Now().UnixNano())))
	p := &party{
		store:    keyvalue.NewPersistRestorer(database),
		dialer:   simple.NewTCPDialer(patience, config),
		account:  map[wallet.BackendID]wallet.Address{ethereum: ethwallet.AsWalletAddr(crypto.PubkeyToAddress(key.PublicKey))},
		identity: map[wallet.BackendID]wire.Address{transport: identity.Address()},
		address:  listener.Addr().String(),
		accepted: make(chan accepted, 1),
	}
	bus := wirenet.NewBus(map[wallet.BackendID]wire.Account{transport: identity}, p.dialer, serializer.Serializer())
	wallets := map[wallet.BackendID]wallet.Wallet{ethereum: keys.NewWallet(key)}
	if p.client, err = client.New(p.identity, bus, noChain{}, noChain{}, wallets, watcher); err != nil {
		return nil, err
	}
	p.client.EnablePersistence(p.store)
	go bus.Listen(listener)
	go p.client.Handle(p, p)
	return p, nil
}

func (p *party) open(ctx context.Context, payee *party) (link, error) {
	p.dialer.Register(payee.identity, payee.address)
	funds := channel.NewAllocation(2, []wallet.BackendID{ethereum}, ether)
	funds.SetAssetBalances(ether, []channel.Bal{big.NewInt(deposit), big.NewInt(0)})
	proposal, err := client.NewLedgerChannelProposal(
		challengeSeconds, p.account, funds, []map[wallet.BackendID]wire.Address{p.identity, payee.identity})
	if err != nil {
		return link{}, err
	}
	own, err := p.client.ProposeChannel(ctx, proposal)
	if err != nil {
		return link{}, err
	}
	other := <-payee.accepted
	return link{payer: own, payee: other.channel}, other.err
}

func (p *party) HandleProposal(proposal client.ChannelProposal, responder *client.ProposalResponder) {
	ledger, ok := proposal.(*client.LedgerChannelProposalMsg)
	if !ok {
		p.accepted <- accepted{err: errors.New("the proposal is not for a ledger channel")}
		return
	}
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	opened, err := responder.Accept(ctx, ledger.Accept(p.account, client.WithRandomNonce()))
	p.accepted <- accepted{opened, err}
}

// HandleUpdate accepts everything. If that fails, so does the payer's update, which ends the run.
func (p *party) HandleUpdate(_ *channel.State, _ client.ChannelUpdate, responder *client.UpdateResponder) {
	_ = responder.Accept(context.Background())
}
