# One peer on loopback. Relative paths start in the peer's own folder. It has no Docker endpoint, so it uses none.
peer:
  id: ${name}
  networkId: sluice-dev
  listenAddress: 127.0.0.1:${port}
  address: 127.0.0.1:${port}
  chaincodeListenAddress: 127.0.0.1:${chaincodePort}
  chaincodeAddress: 127.0.0.1:${chaincodePort}
  fileSystemPath: data
  mspConfigPath: msp
  localMspId: ${mspId}
  localMspType: bccsp
  BCCSP: {Default: SW, SW: {Hash: SHA2, Security: 256}}
  authentication: {timewindow: 15m}
  tls:
    enabled: true
    cert: {file: tls.crt}
    key: {file: tls.key}
    rootcert: {file: tls-ca.crt}
  gateway: {enabled: true, endorsementTimeout: 30s, broadcastTimeout: 30s, dialTimeout: 5s}
  discovery: {enabled: true, authCacheEnabled: true, authCacheMaxSize: 1000, authCachePurgeRetentionRatio: 0.75}
  # The peers must find each other within a second or two, at the start and after a restart.
  gossip:
    endpoint: 127.0.0.1:${port}
    externalEndpoint: 127.0.0.1:${port}
    orgLeader: true
    useLeaderElection: false
    aliveTimeInterval: 1s
    aliveExpirationTimeout: 60s
    reconnectInterval: 1s
    pullInterval: 2s
    publishStateInfoInterval: 1s
    requestStateInfoInterval: 1s
    state: {enabled: false}
  deliveryclient: {blockGossipEnabled: false, reConnectBackoffThreshold: 1s}
  handlers:
    authFilters: [{name: DefaultAuth}, {name: ExpirationCheck}]
    decorators: [{name: DefaultDecorator}]
    endorsers: {escc: {name: DefaultEndorsement}}
    validators: {vscc: {name: DefaultValidation}}
chaincode:
  mode: net
  externalBuilders: [{name: service, path: ../builder}]
  installTimeout: 60s
  startuptimeout: 30s
  executetimeout: 30s
  system: {_lifecycle: enable, cscc: enable, lscc: enable, qscc: enable}
ledger:
  state: {stateDatabase: goleveldb, totalQueryLimit: 100000}
  history: {enableHistoryDatabase: false}
operations: {listenAddress: "127.0.0.1:0"}
metrics: {provider: disabled}
