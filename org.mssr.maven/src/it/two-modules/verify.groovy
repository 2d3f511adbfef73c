String log = new File(basedir, 'build.log').text
new java.util.zip.ZipFile(new File(basedir, 'api/target/api-1.jar')).withCloseable { jar ->
    assert jar.getEntry('META-INF/mssr/acme/api/greet.mssr') != null
}
assert new File(basedir, 'app/target/generated-sources/mssr/acme').list() as List == ['app']
assert new File(basedir, 'app/target/classes/META-INF/mssr/acme').list() as List == ['app']
assert log.count('Checked 4 Java files.') == 1
assert log.count('[mssr]') == 1
assert log.contains("Lobby.java:[10,26] [mssr] Host's state SendWelcome is dropped")
assert log.contains('The check of the Java has found 1 error.')
