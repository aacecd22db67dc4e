// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {Colluders} from "./Colluders.sol";
import {IAdjudicator, IToken, VM} from "./Interfaces.sol";

struct Target {
    address addr;
    bytes4[] selectors;
}

contract SolvencyTest {
    string private constant RUNTIME = "../src/main/resources/dev/sluice/ethereum/internal/contract/";
    string private constant DEVNET = "../devnet/src/main/resources/dev/sluice/ethereum/devnet/";

    address private _adjudicator;
    address[2] private _assets;
    Colluders private _colluders;

    function setUp() external {
        _adjudicator = _deploy(RUNTIME, "Adjudicator", "");
        _assets[1] = _deploy(DEVNET, "FalseReturnToken", abi.encode("TKN", 18));
        _colluders = new Colluders(_adjudicator, _assets[1], _deploy(DEVNET, "ScriptedApp", ""));
    }

    /// @dev In the end each channel has paid out all that it was paid in, but for locks that match no child.
    function afterInvariant() external {
        _colluders.settleAll();
        for (uint256 channel = 0; channel < _colluders.LEDGERS(); ++channel) {
            for (uint256 asset = 0; asset < 2; ++asset) {
                (uint256 paid, ) = _paidAndOwed(channel, asset);
                VM.assertEq(paid + _colluders.mislocked(channel, asset), _paidIn(channel, asset), "paid in the end");
            }
        }
    }

    function invariantNoChannelPaysOutMoreThanItHoldsAndTheBooksMatchTheHoldings() external view {
        for (uint256 asset = 0; asset < 2; ++asset) {
            uint256 booked = 0;
            for (uint256 channel = 0; channel < _colluders.LEDGERS(); ++channel) {
                (uint256 paid, uint256 owed) = _paidAndOwed(channel, asset);
                VM.assertLe(paid + owed, _paidIn(channel, asset), "paid out");
                booked += _paidIn(channel, asset) - paid;
            }
            VM.assertEq(_balance(asset, _adjudicator), booked, "held");
        }
    }

    function targetContracts() external view returns (address[] memory targets) {
        targets = new address[](1);
        targets[0] = address(_colluders);
    }

    function targetSelectors() external view returns (Target[] memory targets) {
        targets = new Target[](1);
        targets[0] = Target(address(_colluders), new bytes4[](1));
        targets[0].selectors[0] = Colluders.act.selector;
    }

    function _deploy(string memory folder, string memory name, bytes memory arguments) private returns (address made) {
        string memory text = VM.trim(VM.readFile(string.concat(folder, name, ".hex")));
        bytes memory code = bytes.concat(VM.parseBytes(text), arguments);
        assembly {
            made := create(0, add(code, 32), mload(code))
        }
    }

    function _paidIn(uint256 channel, uint256 asset) private view returns (uint256) {
        return _colluders.deposited(channel, 2 * asset) + _colluders.deposited(channel, 2 * asset + 1);
    }

    function _paidAndOwed(uint256 channel, uint256 asset) private view returns (uint256 paid, uint256 owed) {
        for (uint256 end = 0; end < 2; ++end) {
            address payee = _colluders.account(channel, end);
            paid += _balance(asset, payee);
            owed += IAdjudicator(_adjudicator).owed(_assets[asset], payee);
        }
    }

    function _balance(uint256 asset, address holder) private view returns (uint256) {
        return asset == 0 ? holder.balance : IToken(_assets[asset]).balanceOf(holder);
    }
}
