"""Files for the page, and what a user does on it."""

MARKUP = "<img src=x onerror=alert(1)>"
NODES = f"id,name,x,y,fixed_cost\nA,Alpha,0,0,100\nB,{MARKUP},1,0,10\nC,Gamma,3,0,100\n"
DEMAND = "from,to,flow\nA,B,2\nA,C,4\nB,A,3\nC,A,2\nC,B,5\n"


def upload(page, files):
    page.locator("input[type=file]").set_input_files(
        [{"name": name, "mimeType": "", "buffer": text.encode()} for name, text in files.items()]
    )


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def choose(page, words):
    page.get_by_role("radio", name=words).check()


def figure(page, name):
    return page.locator(f"dt:text-is('{name}') + dd")


def downloaded(page, name):
    with page.expect_download() as download:
        press(page, name)
    return download.value.path().read_text(encoding="utf-8-sig")
