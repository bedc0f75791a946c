from seasonmemory.cli.run import _Relay


def test_a_full_disk_in_snakemakes_own_folder_is_not_blamed_on_permissions():
    relay = _Relay(brief=True)
    cause = "Error recording metadata ([Errno 28] No space left on device). Please ensure write permissions\n"
    relay.pass_on(["WorkflowError:\n", cause])
    assert relay.last_words() == "Error: No space left on device. Mend this and run the same command again.\n"


def test_a_file_that_excel_holds_open_on_windows_is_named():
    relay = _Relay(brief=True)
    cause = (
        "PermissionError: [WinError 32] The file is being used by another process: 'results/tables.xlsx'\n"
    )
    relay.pass_on(["Traceback (most recent call last):\n", cause])
    assert relay.last_words().startswith(
        "Error: results/tables.xlsx: The file is being used by another process."
    )
