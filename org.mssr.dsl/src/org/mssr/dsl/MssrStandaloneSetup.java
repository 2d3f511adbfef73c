package org.mssr.dsl;

/** Sets the language up outside Eclipse. Name this class as the {@code setup} of the stock xtext-maven-plugin. */
public class MssrStandaloneSetup extends MssrStandaloneSetupGenerated {}
