# One Raft orderer on loopback. Relative paths start in the orderer's own folder.
General:
  ListenAddress: 127.0.0.1
  ListenPort: ${port}
  BootstrapMethod: none
  LocalMSPDir: msp
  LocalMSPID: OrdererMSP
  BCCSP: {Default: SW, SW: {Hash: SHA2, Security: 256}}
  TLS: {Enabled: true, Certificate: tls.crt, PrivateKey: tls.key, RootCAs: [tls-ca.crt]}
FileLedger: {Location: data/ledger}
Consensus: {WALDir: data/wal, SnapDir: data/snapshots}
ChannelParticipation: {Enabled: true, MaxRequestBodySize: 1 MB}
Admin:
  ListenAddress: 127.0.0.1:${adminPort}
  TLS: {Enabled: true, Certificate: tls.crt, PrivateKey: tls.key, ClientAuthRequired: true, ClientRootCAs: [tls-ca.crt]}
Operations: {ListenAddress: "127.0.0.1:0"}
Metrics: {Provider: disabled}
