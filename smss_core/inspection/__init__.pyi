from .headings import Heading as Heading
from .inspector import Inspector as Inspector
from .table import Excerpt as Excerpt
from .table import Table as Table
from .working import Cell as Cell
from .working import Working as Working
