"""Messages about serving the program to a browser."""

SERVER_MESSAGES = {
    "open-to-network": (
        "Anyone who can reach this computer can use the page. It has no password, and no "
        "encryption."
    ),
    "host-foreign": "This page does not answer to that address. Use the one that it printed.",
    "origin-foreign": "Another site may not use this page. Open the page itself.",
    "request-malformed": "The request was not understood. Load the page again.",
    "upload-too-large": (
        "The files are larger than the limit of {limit:bytes}. Save only the part that you need."
    ),
    "server-busy": "The program is busy with other work. Wait a moment, and try again.",
    "job-too-long": "The work was stopped after {seconds:g} seconds. Ask for less at a time.",
    "job-too-large": "The work was stopped, since it took too much memory. Ask for less at a time.",
    "job-failed": (
        "The work failed, through a fault in the program. Try other settings, and please report it."
    ),
}
