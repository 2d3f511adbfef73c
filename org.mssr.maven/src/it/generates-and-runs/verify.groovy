String log = new File(basedir, 'build.log').text
assert log.contains('Apache Maven 3.8.')
assert log.count('3 written') == 1
assert log.count('Nothing has changed.') == 1
assert log.contains('Hello, Maven')
assert !(log =~ /org\/eclipse\/.*\/maven-metadata\.xml/) : 'an open version range was looked up'
