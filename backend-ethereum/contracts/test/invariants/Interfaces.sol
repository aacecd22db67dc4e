// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

/// @dev The forge cheat codes that the tests use.
interface IVm {
    function addr(uint256 key) external pure returns (address);
    function sign(uint256 key, bytes32 digest) external pure returns (uint8 v, bytes32 r, bytes32 s);
    function deal(address account, uint256 balance) external;
    function warp(uint256 time) external;
    function readFile(string calldata path) external view returns (string memory);
    function trim(string calldata text) external pure returns (string memory);
    function parseBytes(string calldata text) external pure returns (bytes memory);
    function assertEq(uint256 left, uint256 right, string calldata what) external pure;
    function assertLe(uint256 left, uint256 right, string calldata what) external pure;
}

IVm constant VM = IVm(address(uint160(uint256(keccak256("hevm cheat code")))));

struct Signature {
    bytes32 r;
    bytes32 vs;
}

interface IAdjudicator {
    function deposit(bytes32 termsHash, bytes calldata funding) external payable;
    function withdraw(bytes calldata, bytes calldata, bytes calldata, uint8, uint64, Signature calldata) external;
    function register(bytes calldata, bytes calldata, bytes calldata, uint8, Signature calldata) external;
    function refute(bytes calldata, bytes calldata, bytes calldata) external;
    function move(bytes calldata, bytes calldata, bytes calldata, bytes calldata, uint8, Signature calldata) external;
    function finalize(bytes calldata, bytes calldata, bytes calldata) external;
    function settle(bytes calldata, bytes calldata, bytes calldata) external;
    function claim(address asset, address payee, address recipient) external;
    function owed(address asset, address payee) external view returns (uint256);
}

interface IToken {
    function mint(address to, uint256 amount) external;
    function approve(address spender, uint256 amount) external returns (bool);
    function setBlocked(address account, bool isBlocked) external;
    function balanceOf(address account) external view returns (uint256);
}
