/** What a chain, a transport, a store or an app implements. Methods that later releases add will have defaults. */
@NullMarked
package dev.sluice.spi;

import org.jspecify.annotations.NullMarked;
