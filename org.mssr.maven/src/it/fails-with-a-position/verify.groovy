assert new File(basedir, 'build.log').text.contains('stuck.mssr:8:5: error[deadlock]')
