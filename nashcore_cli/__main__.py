"""The entry point, of the command nashcore too."""


def main() -> None:
    try:
        from nashcore_cli.commands.main import main as run_command_line

        run_command_line()
    except KeyboardInterrupt:  # while the modules load
        raise SystemExit(130) from None


if __name__ == "__main__":
    main()
