# Two organisations that must both endorse, and one orderer that cuts a block every 50 ms.
Profiles:
  Dev:
    Capabilities: {V2_0: true}
    Policies:
      Readers: &readers {Type: ImplicitMeta, Rule: ANY Readers}
      Writers: &writers {Type: ImplicitMeta, Rule: ANY Writers}
      Admins: &admins {Type: ImplicitMeta, Rule: MAJORITY Admins}
    Orderer:
      OrdererType: etcdraft
      Capabilities: {V2_0: true}
      BatchTimeout: 50ms
      BatchSize: {MaxMessageCount: 100, AbsoluteMaxBytes: 20 MB, PreferredMaxBytes: 2 MB}
      EtcdRaft:
        Options: {TickInterval: 100ms, ElectionTick: 5, HeartbeatTick: 1, MaxInflightBlocks: 5, SnapshotIntervalSize: 16 MB}
        Consenters:
          - {Host: 127.0.0.1, Port: ${ordererPort}, ClientTLSCert: orderer/tls.crt, ServerTLSCert: orderer/tls.crt}
      Policies:
        Readers: *readers
        Writers: *writers
        Admins: *admins
        BlockValidation: *writers
      Organizations:
        - Name: OrdererMSP
          ID: OrdererMSP
          MSPDir: OrdererMSP/msp
          OrdererEndpoints: ["127.0.0.1:${ordererPort}"]
          Policies:
            Readers: {Type: Signature, Rule: "OR('OrdererMSP.member')"}
            Writers: {Type: Signature, Rule: "OR('OrdererMSP.member')"}
            Admins: {Type: Signature, Rule: "OR('OrdererMSP.admin')"}
    Application:
      Capabilities: {V2_5: true}
      Policies:
        Readers: *readers
        Writers: *writers
        Admins: *admins
        Endorsement: {Type: ImplicitMeta, Rule: ALL Endorsement}
        LifecycleEndorsement: {Type: ImplicitMeta, Rule: ALL Endorsement}
      Organizations:
        - Name: Org1MSP
          ID: Org1MSP
          MSPDir: Org1MSP/msp
          AnchorPeers: [{Host: 127.0.0.1, Port: ${firstPeerPort}}]
          Policies:
            Readers: {Type: Signature, Rule: "OR('Org1MSP.member')"}
            Writers: {Type: Signature, Rule: "OR('Org1MSP.member')"}
            Admins: {Type: Signature, Rule: "OR('Org1MSP.admin')"}
            Endorsement: {Type: Signature, Rule: "OR('Org1MSP.peer')"}
        - Name: Org2MSP
          ID: Org2MSP
          MSPDir: Org2MSP/msp
          AnchorPeers: [{Host: 127.0.0.1, Port: ${secondPeerPort}}]
          Policies:
            Readers: {Type: Signature, Rule: "OR('Org2MSP.member')"}
            Writers: {Type: Signature, Rule: "OR('Org2MSP.member')"}
            Admins: {Type: Signature, Rule: "OR('Org2MSP.admin')"}
            Endorsement: {Type: Signature, Rule: "OR('Org2MSP.peer')"}
