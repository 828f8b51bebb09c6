"""Reading mortality tables from files and pasted cells."""
