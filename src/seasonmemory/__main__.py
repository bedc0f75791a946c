from seasonmemory.cli.app import main

main()
