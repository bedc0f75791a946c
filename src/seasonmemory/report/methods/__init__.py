"""The methods of one study, written from what ran. The manuscript and the report both show this text."""
