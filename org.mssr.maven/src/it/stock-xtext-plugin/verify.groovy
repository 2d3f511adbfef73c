assert new File(basedir, 'target/generated-sources/mssr/locks/pair/PairSession.java').isFile()
