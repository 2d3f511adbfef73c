/** What generated code calls. It stays compatible with code that earlier versions generated, but is not for users. */
package org.mssr.runtime.spi;
