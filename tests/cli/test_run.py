from seasonmemory.cli.run import _Relay


def test_a_full_disk_in_snakemakes_own_folder_is_not_blamed_on_permissions():
    relay = _Relay(brief=True)
    cause = "Error recording metadata ([Errno 28] No space left on device). Please ensure write permissions\n"
    relay.pass_on(["WorkflowError:\n", cause])
    assert relay.last_words() == "Error: No space left on device. Mend this and run the same command again.\n"
