// Command go-perun measures payments between two go-perun clients in one process, with Ethereum
// signatures, TLS on loopback and LevelDB. It prints its figures as name=value lines.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"time"

	"perun.network/go-perun/channel"
	"perun.network/go-perun/client"
)

const (
	deposit  = 1 << 50
	patience = 2 * time.Minute
)

func main() {
	channels := flag.Int("channels", 1, "channels, each with one payment at a time")
	warmUp := flag.Duration("warm-up", time.Second, "how long to pay before measuring")
	window := flag.Duration("window", 5*time.Second, "how long to measure")
	folder := flag.String("folder", "", "an empty folder for the stores")
	flag.Parse()
	if err := run(*channels, *warmUp, *window, *folder); err != nil {
		fmt.Fprintln(os.Stderr, "error:", err)
		os.Exit(1)
	}
}

func run(count int, warmUp, window time.Duration, folder string) error {
	if count < 1 || warmUp < 0 || window <= 0 || folder == "" {
		return errors.New("it takes a -folder, at least one channel, and times above zero")
	}
	config, err := loopbackTLS()
	if err != nil {
		return err
	}
	payer, err := newParty(filepath.Join(folder, "payer"), config)
	if err != nil {
		return err
	}
	payee, err := newParty(filepath.Join(folder, "payee"), config)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(context.Background(), warmUp+window+patience)
	defer cancel()
	links := make([]link, count)
	for i := range links {
		if links[i], err = payer.open(ctx, payee); err != nil {
			return fmt.Errorf("opening a channel: %w", err)
		}
	}
	if _, err = payAll(ctx, links, warmUp); err != nil {
		return err
	}
	start := time.Now()
	latencies, err := payAll(ctx, links, window)
	if err != nil {
		return err
	}
	elapsed := time.Since(start)
	for i := range links {
		if err = errors.Join(links[i].check(ctx, payer, links[i].payer), links[i].check(ctx, payee, links[i].payee)); err != nil {
			return err
		}
	}
	slices.Sort(latencies)
	fmt.Printf("payments=%d\nnanos=%d\nmedian=%d\np99=%d\nversions=%s\n",
		len(latencies), elapsed, percentile(latencies, 0.5), percentile(latencies, 0.99), versions())
	return nil
}

// link is both ends of a channel, and how many units it has carried.
type link struct {
	payer, payee *client.Channel
	paid         int64
}

func payAll(ctx context.Context, links []link, period time.Duration) ([]time.Duration, error) {
	type outcome struct {
		latencies []time.Duration
		err       error
	}
	outcomes := make(chan outcome)
	end := time.Now().Add(period)
	for i := range links {
		go func() {
			latencies, err := links[i].payUntil(ctx, end)
			outcomes <- outcome{latencies, err}
		}()
	}
	var all outcome
	for range links {
		one := <-outcomes
		all = outcome{append(all.latencies, one.latencies...), errors.Join(all.err, one.err)}
	}
	return all.latencies, all.err
}

func (l *link) payUntil(ctx context.Context, end time.Time) ([]time.Duration, error) {
	var latencies []time.Duration
	for len(latencies) == 0 || time.Now().Before(end) {
		start := time.Now()
		err := l.payer.Update(ctx, func(state *channel.State) {
			state.TransferBalance(0, 1, ether, big.NewInt(1))
		})
		if err != nil {
			return nil, fmt.Errorf("paying: %w", err)
		}
		latencies = append(latencies, time.Since(start))
		l.paid++
	}
	return latencies, nil
}

// check compares one end's balances, in memory and in its store, with the payments that were counted.
func (l *link) check(ctx context.Context, owner *party, end *client.Channel) error {
	// State waits for the channel's lock, so the last update is stored by the time that it returns.
	current := end.State()
	stored, err := owner.store.RestoreChannel(ctx, end.ID())
	if err != nil {
		return fmt.Errorf("reading a channel back: %w", err)
	}
	for _, state := range []*channel.State{current, stored.CurrentTX().State} {
		if state.Balance(0, ether).Int64() != deposit-l.paid || state.Balance(1, ether).Int64() != l.paid {
			return fmt.Errorf("the balances are %v after %d payments", state.Balances, l.paid)
		}
	}
	return nil
}

func percentile(sorted []time.Duration, share float64) time.Duration {
	return sorted[int(math.Ceil(share*float64(len(sorted))))-1]
}

func versions() string {
	text := runtime.Version()
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range info.Deps {
			if name := filepath.Base(module.Path); name == "go-perun" || name == "perun-eth-backend" {
				text = name + " " + module.Version + ", " + text
			}
		}
	}
	return text
}
