"""What the program tells Windows and macOS about itself."""

import os

from project import PUBLISHER, QUOTE_TYPE, VERSION

VERSION_NUMBERS = (*map(int, VERSION.split(".")), 0)
VERSION_DETAILS = {
    "CompanyName": PUBLISHER,
    "FileDescription": "quoteapp",
    "FileVersion": VERSION,
    "LegalCopyright": f"Copyright {PUBLISHER}",
    "ProductName": "quoteapp",
    "ProductVersion": VERSION,
}

APP = "quoteapp.app"
IDENTIFIER = "org.quoteapp.quoteapp"
# The name of a Developer ID Application certificate in the keychain. Without one the signature is ad hoc.
IDENTITY = os.environ.get("MACOS_SIGNING_IDENTITY") or None
OLDEST_MACOS = "12.0"
_QUOTE = f"{IDENTIFIER}.quote"
INFO_PLIST = {
    "CFBundleVersion": VERSION,
    "LSApplicationCategoryType": "public.app-category.finance",
    "LSMinimumSystemVersion": OLDEST_MACOS,
    "NSHighResolutionCapable": True,
    "NSHumanReadableCopyright": f"Copyright {PUBLISHER}",
    "NSPrincipalClass": "NSApplication",
    "CFBundleDocumentTypes": [
        {
            "CFBundleTypeName": "Life insurance quote",
            "CFBundleTypeRole": "Editor",
            "LSHandlerRank": "Owner",
            "LSItemContentTypes": [_QUOTE],
        }
    ],
    "UTExportedTypeDeclarations": [
        {
            "UTTypeIdentifier": _QUOTE,
            "UTTypeDescription": "Life insurance quote",
            "UTTypeConformsTo": ["public.json"],
            "UTTypeTagSpecification": {
                "public.filename-extension": ["quote"],
                "public.mime-type": QUOTE_TYPE,
            },
        }
    ],
}
