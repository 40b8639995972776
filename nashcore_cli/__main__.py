from nashcore_cli.commands.main import main

main()
