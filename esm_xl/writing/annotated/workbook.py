"""The workbook part: its sheets, their order, and whether it may hold macros."""

from esm_xl.writing.annotated.markup import Element, add, child, namespace_of, remove
from esm_xl.writing.annotated.package import Package, Relationship

_PART = "xl/workbook.xml"
_SPREADSHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"
_MACRO_WORKBOOK_TYPE = "application/vnd.ms-excel.sheet.macroEnabled.main+xml"
_MACROS_TYPE = "application/vnd.ms-office.vbaProject"


class Workbook:
    def __init__(self, package: Package) -> None:
        self.package = package
        self._root = package.edit(_PART)
        self._sheets = child(self._root, "sheets")
        self.id_attribute = next(name for name in self._sheets[0].attrib if name.endswith("}id"))
        """How an element names a relationship. Its namespace also begins each relationship's type."""

    @property
    def names(self) -> list[str]:
        return [sheet.get("name") for sheet in self._sheets]

    def worksheets(self) -> dict[str, str]:
        """Each one's part, by name."""
        parts = {found.id: found.part for found in self.package.related(_PART, "worksheet")}
        ids = {sheet.get("name"): sheet.get(self.id_attribute) for sheet in self._sheets}
        return {name: parts[found] for name, found in ids.items() if found in parts}

    def styles(self) -> Element:
        found = self.package.related(_PART, "styles") or [
            self.add_part(_PART, "styles", "xl/styles{}.xml", "styleSheet")
        ]
        return self.package.edit(found[0].part)

    def kind_uri(self, kind: str) -> str:
        return f"{self.id_attribute.removeprefix('{').removesuffix('}id')}/{kind}"

    def add_part(self, owner: str, kind: str, pattern: str, root_tag: str) -> Relationship:
        """An empty part of the spreadsheet's own markup."""
        content = f'<{root_tag} xmlns="{namespace_of(self._root)}"/>'
        return self.package.add_part(owner, self.kind_uri(kind), pattern, _SPREADSHEET_TYPE.format(kind), content)

    def add_first_sheet(self, name: str) -> Element:
        """An empty worksheet, at which the workbook opens."""
        self._select_no_sheet()
        added = self.add_part(_PART, "worksheet", "xl/worksheets/sheet{}.xml", "worksheet")
        number = 1 + max(int(sheet.get("sheetId")) for sheet in self._sheets)
        self._sheets.insert(0, add(self._sheets, "sheet", name=name, sheetId=number, **{self.id_attribute: added.id}))
        for defined in self._local_names():
            defined.set("localSheetId", str(int(defined.get("localSheetId")) + 1))
        views = child(self._root, "bookViews", before=["sheets"])
        child(views, "workbookView")
        for view in views:
            view.attrib.pop("activeTab", None)
            view.attrib.pop("firstSheet", None)
        return self.package.edit(added.part)

    def remove_sheet(self, name: str) -> None:
        place = self.names.index(name)
        sheet = self._sheets[place]
        (part,) = (found for found in self.package.related(_PART) if found.id == sheet.get(self.id_attribute))
        self.package.remove_part(_PART, part)
        remove(sheet)
        for defined in self._local_names():
            owner = int(defined.get("localSheetId"))
            if owner == place:
                remove(defined)
            elif owner > place:
                defined.set("localSheetId", str(owner - 1))
        for emptied in [names for names in self._root.findall("{*}definedNames") if not len(names)]:
            remove(emptied)

    def allow_macros(self, allowed: bool) -> None:
        """Excel refuses a file whose content does not fit its extension."""
        self.package.set_content_type(
            _PART, _MACRO_WORKBOOK_TYPE if allowed else _SPREADSHEET_TYPE.format("sheet.main")
        )
        projects = [] if allowed else self.package.related(_PART, "vbaProject")
        for project in projects:
            for signature in self.package.related(project.part):
                self.package.remove_part(project.part, signature)
            self.package.remove_part(_PART, project)
            self.package.forget_content_type(_MACROS_TYPE)

    def _local_names(self) -> list[Element]:
        """Those that belong to one sheet, such as print areas and filters. They give it by its place."""
        return list(self._root.findall("{*}definedNames/{*}definedName[@localSheetId]"))

    def _select_no_sheet(self) -> None:
        """Or Excel would group the selected sheet with the new one, and type into both."""
        for found in self.package.related(_PART):
            if found.kind.endswith("sheet") and b"tabSelected" in self.package.parts[found.part]:
                for view in self.package.edit(found.part).iterfind("{*}sheetViews/{*}sheetView"):
                    view.attrib.pop("tabSelected", None)
